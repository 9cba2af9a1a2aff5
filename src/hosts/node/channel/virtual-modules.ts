// The copies and generated modules that the hooks serve, with where their imports lead.
import type { LoadFnOutput, ResolveFnOutput, ResolveHookContext } from 'node:module';
import { startsWith } from '../../../shared/captured';
import { withBuiltins } from '../../../isolation';
import { hardened } from '../../../runtime/hardened';
import { hasOwn } from '../../../runtime/intrinsics';
import { forwardingModule } from './generated-modules';
import type { Originals } from './originals';
import { asResolved, SCHEME, type VirtualModule } from './protocol';

/** All but `add` and `remove` may run under a test's stubs. */
export interface VirtualModules {
  add(module: VirtualModule): void;
  remove(url: string): void;
  /** It gives nothing for an import that is Node's to resolve. */
  route(specifier: string, context: ResolveHookContext): ResolveFnOutput | undefined;
  sourceOf(url: string): LoadFnOutput | undefined;
}

export function resolvedAsOurs(url: string): ResolveFnOutput {
  return { ...asResolved(url), shortCircuit: true };
}

export function createVirtualModules(originals: Originals): VirtualModules {
  const modules = hardened(new Map<string | undefined, VirtualModule>());
  let forwardedCount = 0;

  function add(module: VirtualModule): void {
    modules.set(module.url, module);
  }

  /** An import that the copy's text does not show was made by `eval`. It goes back to the main thread. */
  function forward(importer: string, specifier: string, context: ResolveHookContext): string {
    const url = `${SCHEME}import/${forwardedCount++}`;
    add({ url, source: forwardingModule(importer, specifier, context.importAttributes) });
    return url;
  }

  function route(specifier: string, context: ResolveHookContext): ResolveFnOutput | undefined {
    // A generated module that has run is forgotten here, and Node still has it.
    const isGenerated = startsWith(specifier, SCHEME);
    if (isGenerated || modules.has(specifier)) return resolvedAsOurs(specifier);

    const importer = modules.get(context.parentURL);
    if (importer?.routes && hasOwn(importer.routes, specifier)) {
      const route = importer.routes[specifier];
      return route ? { ...route, shortCircuit: true } : undefined;
    }
    if (!importer?.evaluatesImports) return undefined;
    return resolvedAsOurs(withBuiltins(() => forward(importer.url, specifier, context)));
  }

  function sourceOf(url: string): LoadFnOutput | undefined {
    const module = modules.get(url);
    if (!module) return undefined;

    const { copyOf, source, isCommonJs } = module;
    const text = copyOf === undefined ? source : originals.textOfCopy(copyOf, source);
    return { format: isCommonJs ? 'commonjs' : 'module', source: text, shortCircuit: true };
  }

  return {
    add,
    route,
    sourceOf,

    remove(url) {
      modules.delete(url);
    },
  };
}
