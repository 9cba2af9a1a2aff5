import { stringValue, type NodeOf } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';

type Call = NodeOf<'CallExpression'>;

/**
 * A binding for each module that the code requires inside a function, with those calls. It is
 * read-only until intrusive mode rewrites them, which lets `replaceImports` say what is needed.
 */
export function lazyRequires({ requireCalls }: Parsed): Map<Binding, Call[]> {
  const calls = new Map<string, Map<number, Call>>();
  for (const { node, inFunction } of requireCalls) {
    const from = stringValue(node.arguments[0]);
    if (!inFunction || from === undefined) continue;
    calls.set(from, (calls.get(from) ?? new Map()).set(node.start, node));
  }
  return new Map(
    [...calls].map(([from, nodes]) => [
      {
        name: `require('${from}')`,
        kind: 'require',
        from,
        readOnly: 'import',
        read: '',
        targets: [],
      },
      [...nodes.values()],
    ]),
  );
}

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
