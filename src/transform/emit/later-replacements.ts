// The option `replace`, in the text that a runner runs. Its steps after ours add counters and rewrite
// imports. They must see a copy as they see the shared instance, so these edits come after them.
import { GIVEN_VALUES } from '../../protocol';
import { patternNames, walk, type Node } from '../parse/ast';
import { parse, type Parsed } from '../parse/parser';
import type { Binding, Edit } from '../types';
import { inOrder } from './edits';
import { editsOfScopes, replaceable } from './replacements';

function namesDeclaredBy(statement: Node): string[] {
  if (statement.type === 'VariableDeclaration') {
    return statement.declarations.flatMap(({ id }) => patternNames(id)).map(({ name }) => name);
  }
  const hasId = statement.type === 'FunctionDeclaration' || statement.type === 'ClassDeclaration';
  return hasId && statement.id ? [statement.id.name] : [];
}

function blocksDeclaring(names: string[], { program }: Parsed): Node[] {
  const blocks: Node[] = [];
  walk(program, (node) => {
    if (node.type !== 'BlockStatement') return;
    const declared = node.body.flatMap(namesDeclaredBy);
    if (declared.some((name) => names.includes(name))) blocks.push(node);
  });
  return blocks;
}

/**
 * The second block that declares `rate` in our text is the second that does in the runner's, since
 * no later step declares one of the file's names.
 */
function inLaterTree(binding: Binding, output: Parsed, later: Parsed): Binding | undefined {
  if (!binding.block) return binding;
  const place = blocksDeclaring(binding.targets, output).indexOf(binding.block);
  const block = blocksDeclaring(binding.targets, later)[place];
  return block && { ...binding, block };
}

/** It gives nothing if one of the bindings is not found there. */
export function laterReplacementEdits(
  names: string[],
  bindings: Binding[],
  output: Parsed,
  laterText: string,
): Edit[] | undefined {
  const later = parse(laterText, output.format);
  const replaced = replaceable(names, bindings).map((each) => inLaterTree(each, output, later));
  if (replaced.includes(undefined)) return undefined;
  return inOrder(editsOfScopes(replaced as Binding[], bindings, later, GIVEN_VALUES));
}
