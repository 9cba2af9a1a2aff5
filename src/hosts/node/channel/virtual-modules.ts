// The copies and generated modules that the hooks serve, with where their imports lead.
import type { LoadFnOutput, ResolveFnOutput, ResolveHookContext } from 'node:module';
import { hardened } from '../../../runtime/hardened';
import { hasOwn } from '../../../runtime/intrinsics';
import { forwardingModule } from './generated-modules';
import type { Originals } from './originals';
import { asResolved, SCHEME, type VirtualModule } from './protocol';

export interface VirtualModules {
  add(module: VirtualModule): void;
  remove(url: string): void;
  /** It gives nothing for an import that is Node's to resolve. */
  route(specifier: string, context: ResolveHookContext): ResolveFnOutput | undefined;
  sourceOf(url: string): LoadFnOutput | undefined;
  makeSourceAhead(module: VirtualModule): void;

  // These three use no built-in that a test can stub.
  has(url: string | undefined): boolean;
  knownRoute(specifier: string, context: ResolveHookContext): ResolveFnOutput | undefined;
  sourceMadeAhead(url: string): LoadFnOutput | undefined;
}

export function resolvedAsOurs(url: string): ResolveFnOutput {
  return { ...asResolved(url), shortCircuit: true };
}

export function createVirtualModules(originals: Originals): VirtualModules {
  const modules = hardened(new Map<string | undefined, VirtualModule>());
  const sources = hardened(new WeakMap<VirtualModule, LoadFnOutput>());
  let forwardedCount = 0;

  function add(module: VirtualModule): void {
    modules.set(module.url, module);
  }

  function makeSource({ copyOf, source, isCommonJs }: VirtualModule): LoadFnOutput {
    const text = copyOf === undefined ? source : originals.textOfCopy(copyOf, source);
    return { format: isCommonJs ? 'commonjs' : 'module', source: text, shortCircuit: true };
  }

  function knownRoute(specifier: string, context: ResolveHookContext): ResolveFnOutput | undefined {
    if (modules.has(specifier)) return resolvedAsOurs(specifier);

    const routes = modules.get(context.parentURL)?.routes;
    const route = routes && hasOwn(routes, specifier) ? routes[specifier] : undefined;
    return route ? { ...route, shortCircuit: true } : undefined;
  }

  function route(specifier: string, context: ResolveHookContext): ResolveFnOutput | undefined {
    // A generated module that has run is forgotten here, and Node still has it.
    if (specifier.startsWith(SCHEME)) return resolvedAsOurs(specifier);
    const known = knownRoute(specifier, context);
    if (known) return known;

    // An import that the copy's text does not show was made by `eval`. It goes back to the main thread.
    const importer = modules.get(context.parentURL);
    if (!importer?.evaluatesImports || hasOwn(importer.routes ?? {}, specifier)) return undefined;
    const url = `${SCHEME}import/${forwardedCount++}`;
    add({ url, source: forwardingModule(importer.url, specifier, context.importAttributes) });
    return resolvedAsOurs(url);
  }

  return {
    add,
    route,
    knownRoute,
    has: (url) => modules.has(url),

    remove(url) {
      modules.delete(url);
    },

    sourceOf(url) {
      const module = modules.get(url);
      return module && (sources.get(module) ?? makeSource(module));
    },

    makeSourceAhead(module) {
      sources.set(module, makeSource(module));
    },

    sourceMadeAhead(url) {
      const module = modules.get(url);
      return module && sources.get(module);
    },
  };
}
