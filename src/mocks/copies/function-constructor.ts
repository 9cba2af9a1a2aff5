// V8 reuses a function that was made from the same text, and with it the module that made it first.
// So in a copy, `new Function` rewrites any `import()` in the text to the copy's own.
import { importStandIn, withStandIns } from '../../node/channel/copy-text';
import type { Importer } from '../../node/channel/protocol';
import { makeFunction } from '../../node/dynamic-code';
import { outlineOnly } from '../../pipeline/with-cache';

export function functionConstructor(file: string, importer: Importer): FunctionConstructor {
  function make(parts: string[]): object {
    const plain = makeFunction(...parts);
    const code = `return ${plain}`;
    const outline = code.includes('import')
      ? outlineOnly({ file, code, format: 'commonjs' })
      : undefined;
    if (!outline?.importCalls.length) return plain;
    return makeFunction(importStandIn(outline), withStandIns(code, outline))(importer);
  }
  return new Proxy(Function, {
    apply: (_, __, parts) => make(parts),
    construct: (_, parts) => make(parts),
  });
}
