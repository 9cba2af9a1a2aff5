// V8 reuses a function that was made from the same text, and with it the module that made it first.
// So in a copy, `new Function` rewrites any `import()` in the text to the copy's own.
import type { Importer } from '../../hosts/node/channel/protocol';
import { makeFunction } from '../../hosts/node/code-cache/uncached';
import { readOutline } from '../../pipeline/lazy-transform';
import { importStandIn, withStandIns } from '../stand-ins';

export function functionConstructor(file: string, importer: Importer): FunctionConstructor {
  function make(parts: string[]): object {
    const plain = makeFunction(...parts);
    const code = `return ${plain}`;
    if (!code.includes('import')) return plain;

    const outline = readOutline({ file, code, format: 'commonjs' });
    if (!outline?.importCalls.length) return plain;

    const makeWithImporter = makeFunction(importStandIn(outline), withStandIns(code, outline));
    return makeWithImporter(importer);
  }

  return new Proxy(Function, {
    apply: (_, __, parts) => make(parts),
    construct: (_, parts) => make(parts),
  });
}
