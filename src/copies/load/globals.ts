// What shadows the globals in one copy: the doubles of the option `globals`, and `Function`.
import { warn } from '../../config/log';
import type { ModuleInfo } from '../../mocks/modules';
import { readOutline } from '../../pipeline/lazy-transform';
import { create, entries, keys } from '../../runtime/intrinsics';
import { opaqueModule } from '../../warnings';
import type { Variables } from '../commonjs';
import type { Host, Importer, Load } from '../host';
import { importStandIn, withStandIns } from '../stand-ins';

/**
 * V8 reuses a function that was made from the same text, and with it the module that made it first.
 * So in a copy, `new Function('name', 'return import(name)')` is given the copy's own `import()`.
 */
function functionConstructor(host: Host, file: string, importer: Importer): FunctionConstructor {
  function make(parts: string[]): object {
    if (!parts.join().includes('import')) return host.makeFunction(...parts);

    // This function is made only to be read, and the `//` gives it a text of its own. With the user's very
    // text, V8 would hand it to the shared instance later, whose imports would then resolve from our file.
    const parameters = parts.slice(0, -1);
    const code = `return ${host.makeFunction(...parameters, `${parts.at(-1)}\n//`)}`;
    const outline = readOutline({ file, code, format: 'commonjs' });
    if (!outline?.importCalls.length) return host.makeFunction(...parts);

    const withImporter = host.makeFunction(importStandIn(outline), withStandIns(code, outline));
    return withImporter(importer);
  }

  return new Proxy(Function, {
    apply: (_, __, parts) => make(parts),
    construct: (_, parts) => make(parts),
  });
}

export function globalsOf(host: Host, load: Load, info: ModuleInfo): Variables {
  const file = info.target.id;
  const { evaluatesImports, evaluatesIndirectly, declared = [] } = info.outline() ?? {};
  const given = load.router.globalsOf(info);
  if (!evaluatesImports && keys(given).length === 0) return given;

  const shadows = create(null) as Variables;
  if (evaluatesImports) shadows.Function = functionConstructor(host, file, load.importerOf(info));
  for (const [name, value] of entries(given)) shadows[name] = value;
  // A second declaration of a name would be a syntax error.
  for (const name of declared) delete shadows[name];

  if (evaluatesImports && evaluatesIndirectly && load.router.hasMocks) {
    warn(opaqueModule(file, 'it may import through an indirect eval'));
  }
  return shadows;
}
