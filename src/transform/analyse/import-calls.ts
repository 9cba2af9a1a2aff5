import { stringValue } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';

/** A binding for each module that the code loads with `import()`, so that `replaceImports` knows of it. */
export function importCallBindings({ importCalls }: Parsed): Binding[] {
  const specifiers = new Set(importCalls.flatMap(({ source }) => stringValue(source) ?? []));
  return [...specifiers].map((from) => ({
    name: `import('${from}')`,
    kind: 'require',
    from,
    readOnly: 'import-call',
    read: '',
    targets: [],
  }));
}
