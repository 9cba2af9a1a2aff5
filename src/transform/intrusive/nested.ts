import { tagInUnknownComponent, tagNameTaken } from '../../warnings';
import { patternNames, walk, type Node } from '../parse/ast';
import { withInstanceScript } from '../parse/parser';
import { declaredBy, findDeclarations } from '../analyse/declarations';
import type { Tag } from '../analyse/marks';
import { runtimeOfSvelte, unwrapRune } from '../analyse/runes';
import type { Binding, Declaration } from '../types';
import { instanceScriptOf, type InstanceScript } from './instance-script';
import type { IntrusionContext } from './context';
import { isDeclaredIn, walkScopes } from '../parse/scopes';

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

/** The source's second `rate` is the second in the output, where it may have become `rate1` or `rate2`. */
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

/** A declaration inside a function, and the variable that it has become. */
interface Inner {
  declaration: Declaration;
  local: Declaration | undefined;
  /** Where else a write must go. */
  copies: string[];
}

function inInstanceScript({ written, body, compiledFormOf, copiesOf }: InstanceScript): Inner[] {
  return written.map((declaration) => {
    const local = body && compiledFormOf(declaration.name);
    return {
      declaration,
      local: local && { ...local, block: body },
      copies: copiesOf(declaration.name),
    };
  });
}

function inBlocks(
  { origin, output, tags }: IntrusionContext,
  instance: InstanceScript | undefined,
): Inner[] {
  const scripts = withInstanceScript(origin);
  const written = scripts.flatMap(({ program }) => blockDeclarations(program));
  const compiled =
    origin === output
      ? written
      : blockDeclarations(output.program).filter(({ block }) => block !== instance?.body);

  return written
    .filter(({ tagSites }) => tagSites.some((site) => tags.has(site)))
    .map((declaration) => ({
      declaration,
      local: counterpart(declaration, written, compiled),
      copies: [],
    }));
}

function bindingOf({ declaration, copies }: Inner, local: Declaration): Binding {
  const { name, kind, position } = declaration;
  const { constAt, block } = local;
  // The last target is assigned first, so nothing changes if it does not exist yet.
  const targets = [local.name, ...copies];
  return {
    name,
    kind,
    position,
    declaration,
    tagged: true,
    read: local.name,
    targets,
    constAt,
    block,
  };
}

/** No tag can work in an instance script whose function was not found. */
function reportUnknownForm({ written }: InstanceScript, { tags, report }: IntrusionContext): void {
  for (const site of written.flatMap(({ tagSites }) => tagSites)) {
    const tag = tags.get(site);
    if (tag?.opens) report.warnings.push(tagInUnknownComponent(report.at(tag.position)));
    tags.delete(site);
  }
}

/** Bindings for the tagged declarations inside functions. */
export function nestedBindings(context: IntrusionContext): Binding[] {
  const { origin, output, declared, tags, topLevel, report } = context;
  if (tags.size === 0) return [];

  const instance = instanceScriptOf(origin, output, declared);
  if (instance && !instance.body) reportUnknownForm(instance, context);
  const inners = [...(instance ? inInstanceScript(instance) : []), ...inBlocks(context, instance)];

  const svelte = runtimeOfSvelte(declared);
  const taken = new Set(topLevel.map(({ name }) => name));
  const used: number[] = [];
  const bindings: Binding[] = [];
  for (const inner of inners) {
    const { declaration, local } = inner;
    const site = declaration.tagSites.find((each) => tags.has(each));
    if (site === undefined || !local) continue;
    used.push(site);

    const { opens, position } = tags.get(site) as Tag;
    if (!opens) continue;
    if (taken.has(declaration.name)) {
      report.warnings.push(tagNameTaken(report.at(position), declaration.name));
      continue;
    }
    taken.add(declaration.name);

    const binding = bindingOf(inner, local);
    if (svelte) unwrapRune(binding, local, svelte);
    bindings.push(binding);
  }
  for (const site of used) tags.delete(site);
  return bindings;
}

function targetOf(node: Node): Node | undefined {
  if (node.type === 'UpdateExpression') return node.argument;
  const hasLeft =
    node.type === 'AssignmentExpression' ||
    node.type === 'ForInStatement' ||
    node.type === 'ForOfStatement';
  return hasLeft ? node.left : undefined;
}

/** The `const` keywords of a block whose names it assigns. */
export function assignedConstantsIn(block: Node): (number | undefined)[] {
  const own = findDeclarations((block as { body: Node[] }).body, false);
  const keywords: (number | undefined)[] = [];
  walkScopes(block, {
    leave(node, scope) {
      const target = targetOf(node);
      for (const { name } of target ? patternNames(target) : []) {
        if (!isDeclaredIn(scope, name)) keywords.push(own.get(name)?.constAt);
      }
    },
  });
  return keywords.filter((keyword) => keyword !== undefined);
}
