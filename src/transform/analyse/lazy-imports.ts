// Each module that the code loads later is listed as a binding, so that `replaceImports` knows of it.
import { stringValue, type NodeOf } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';

type Call = NodeOf<'CallExpression'>;

function bindingOf(word: 'require' | 'import', from: string): Binding {
  const readOnly = word === 'import' ? 'import-call' : 'import';
  return { name: `${word}('${from}')`, kind: 'require', from, readOnly, read: '', targets: [] };
}

/** What is required inside a function, with those calls. It is read-only until intrusive mode rewrites them. */
export function lazyRequires({ requireCalls }: Parsed): Map<Binding, Call[]> {
  const calls = new Map<string, Map<number, Call>>();
  for (const { node, inFunction } of requireCalls) {
    const from = stringValue(node.arguments[0]);
    if (!inFunction || from === undefined) continue;
    calls.set(from, (calls.get(from) ?? new Map()).set(node.start, node));
  }
  return new Map(
    [...calls].map(([from, nodes]) => [bindingOf('require', from), [...nodes.values()]]),
  );
}

export function importCallBindings({ importCalls }: Parsed): Binding[] {
  const specifiers = new Set(importCalls.flatMap(({ source }) => stringValue(source) ?? []));
  return [...specifiers].map((from) => bindingOf('import', from));
}
