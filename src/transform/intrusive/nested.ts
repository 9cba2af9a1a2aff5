import { tagNameTaken } from '../../warnings';
import { walk, type Node } from '../parse/ast';
import { declaredBy } from '../analyse/declarations';
import type { Binding, Declaration } from '../types';
import type { IntrusionContext } from './types';

/** Every declaration that stands directly in a block, in the order of the source. */
function blockDeclarations(program: Node): Declaration[] {
  const found: Declaration[] = [];
  walk(program, (node, block) => {
    const inBlock = block?.type === 'BlockStatement' || block?.type === 'StaticBlock';
    if (!inBlock || node.type === 'TSDeclareFunction') return;
    for (const declaration of declaredBy(node)) found.push({ ...declaration, block });
  });
  return found;
}

/** Finds a declaration in compiled code by its name, which may gain digits, and its turn. */
function counterpart(
  declaration: Declaration,
  written: Declaration[],
  compiled: Declaration[],
): Declaration | undefined {
  const stem = (name: string): string => name.replace(/\d+$/, '');
  const namesakes = (all: Declaration[]): Declaration[] =>
    all.filter(({ name }) => stem(name) === stem(declaration.name));
  const [before, after] = [namesakes(written), namesakes(compiled)];
  return before.length === after.length ? after[before.indexOf(declaration)] : undefined;
}

/** Bindings for the tagged declarations inside functions. */
export function nestedBindings({
  origin,
  output,
  tags,
  topLevel,
  report,
}: IntrusionContext): Binding[] {
  if (tags.size === 0) return [];
  const written = blockDeclarations(origin.program);
  const compiled = origin === output ? written : blockDeclarations(output.program);
  const taken = new Set(topLevel.map(({ name }) => name));
  const used: number[] = [];
  const bindings: Binding[] = [];
  for (const declaration of written) {
    const site = declaration.tagSites.find((each) => tags.has(each));
    const local = site === undefined ? undefined : counterpart(declaration, written, compiled);
    if (site === undefined || !local) continue;
    used.push(site);
    const { opens, position: tagPosition } = tags.get(site)!;
    const { name, kind, position } = declaration;
    if (!opens) continue;
    if (taken.has(name)) {
      report.warnings.push(tagNameTaken(report.at(tagPosition), name));
      continue;
    }
    taken.add(name);
    const { constAt, block } = local;
    bindings.push({
      name,
      kind,
      position,
      tagged: true,
      read: local.name,
      targets: [local.name],
      constAt,
      block,
    });
  }
  for (const site of used) tags.delete(site);
  return bindings;
}
