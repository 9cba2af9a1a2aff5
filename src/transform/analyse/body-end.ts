// V8 counts what follows an `if`, a loop or an `await` as a block of its own, unless nothing does.
// The tail does, so where such a statement exits or throws, a reporter would find a branch not taken.
import type { Node, NodeOf } from '../parse/ast';
import type { Parsed } from '../parse/parser';

const BRANCHING = /^(?:If|Switch|Try|Throw|For|ForIn|ForOf|While|DoWhile|Block|Labeled)Statement$/;
const NOT_RUN_IN_PLACE = /^(?:Function|Import|ExportAll|TS\w+)Declaration$|^EmptyStatement$/;

function runsInPlace(statement: Node): boolean {
  const isExport = /^Export(?:Named|Default)Declaration$/.test(statement.type);
  const node = isExport ? (statement as NodeOf<'ExportNamedDeclaration'>).declaration : statement;
  return Boolean(node) && !NOT_RUN_IN_PLACE.test((node as Node).type);
}

/** The offset from which a top-level block is owed to the tail alone, if there can be such a block. */
export function bodyEndOf({ program, text }: Parsed): number | undefined {
  const last = (program.body as Node[]).findLast(runsInPlace);
  if (!last) return undefined;
  if (BRANCHING.test(last.type)) return last.end;

  // The block after an `await` is dropped only if it is empty, and V8 ends it one character early.
  // A false match costs time and nothing else.
  const mayAwait = text.slice(last.start, last.end).includes('await');
  return mayAwait ? text.length - 1 : undefined;
}
