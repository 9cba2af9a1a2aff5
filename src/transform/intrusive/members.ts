// Opens `#private` members with a static block, the one place from which they can be named.
import { MemberOperation } from '../../protocol';
import { walk, type Node, type NodeOf } from '../parse/ast';
import { insert } from '../emit/edits';
import { factsLiteral, NOT_COUNTED, type Emitter } from '../emit/emitter';
import { literal } from '../literals';
import type { Edit, ListedBinding } from '../types';
import type { IntrusionContext } from './context';

interface Member extends ListedBinding {
  tagSites: number[];
}

interface PrivateClass {
  body: Node;
  name?: string;
  isDecorated: boolean;
  givesStaticTo: Edit['givesStaticTo'];
  members: Member[];
}

const hasKey = (
  node: Node,
): node is NodeOf<'PropertyDefinition' | 'AccessorProperty' | 'MethodDefinition'> =>
  node.type === 'PropertyDefinition' ||
  node.type === 'AccessorProperty' ||
  node.type === 'MethodDefinition';

function membersOf(elements: Node[]): Member[] {
  const members = new Map<string, Member>();
  for (const element of elements) {
    if (!hasKey(element) || element.key.type !== 'PrivateIdentifier') continue;
    const name = `#${element.key.name}`;
    const role = element.type === 'MethodDefinition' ? element.kind : 'field';
    const member: Member = members.get(name) ?? {
      name,
      kind: role === 'field' || role === 'method' ? role : 'accessor',
      position: element.key.start,
      static: element.static || undefined,
      readOnly: role === 'method' ? 'method' : role === 'get' ? 'getter' : undefined,
      tagSites: [],
    };
    if (role === 'set') member.readOnly = undefined;
    member.tagSites.push(element.start, element.decorators?.[0]?.start ?? element.start);
    members.set(name, member);
  }
  return [...members.values()];
}

const initialisesStatic = (node: Node): boolean =>
  node.type === 'StaticBlock' || (node.type === 'PropertyDefinition' && node.static);

function privateClasses(program: Node): PrivateClass[] {
  const found: PrivateClass[] = [];
  walk(program, (body, parent) => {
    const members = body.type === 'ClassBody' ? membersOf(body.body) : [];
    if (members.length === 0) return;
    const parts: Node[] = [parent!, ...(body as NodeOf<'ClassBody'>).body];
    const { id } = parent as NodeOf<'ClassExpression'>;
    found.push({
      body,
      givesStaticTo: parts.some(initialisesStatic) ? undefined : [parent!.start, parent!.end],
      members,
      name: id?.name,
      isDecorated: parts.some(({ decorators }) => decorators?.length),
    });
  });
  return found;
}

function staticBlock(file: string, members: Member[], emit: Emitter): string {
  const owner = `${emit.prefix}o`;
  const { write: operation, value } = emit;
  const cases = members.map(({ name, readOnly, closedBy }, slot) => {
    const write = readOnly ? '' : `${operation}?${owner}.${name}=${value}:`;
    const use = closedBy ? 'void 0' : `${write}${owner}.${name}`;
    return `case ${slot}:return ${operation}==${MemberOperation.Has}?${name} in ${owner}:${use};`;
  });
  const accessor = emit.accessor(cases, owner);
  return `static{${NOT_COUNTED}${emit.registry}.members(${literal(file)},this,${factsLiteral(members)},${accessor})}`;
}

export function openMembers(context: IntrusionContext): {
  members: ListedBinding[];
  edits: Edit[];
} {
  const { file, origin, output, intrusive, topLevel, tags, emit, report } = context;
  if (!intrusive && tags.size === 0) return { members: [], edits: [] };
  const written = privateClasses(origin.program);
  const compiled = origin === output ? written : privateClasses(output.program);
  const unmatched = [...compiled];

  const edits: Edit[] = [];
  const listed: ListedBinding[] = [];
  written.forEach(({ members, name: className, isDecorated }) => {
    const isNamesake = (each: PrivateClass): boolean =>
      each.members.some((member) => members.some(({ name }) => name === member.name)) &&
      each.name === className;
    const index = compiled.length === written.length ? 0 : unmatched.findIndex(isNamesake);
    if (index < 0) {
      // A compiler that lowers private members leaves nothing to open.
      const binding = topLevel.find(({ name }) => name === className);
      if (binding) binding.lowered = isDecorated ? 'decorators' : 'target';
      return;
    }
    const [{ body, members: running, givesStaticTo }] = unmatched.splice(index, 1);
    const present = members.filter(({ name }) => running.some((each) => each.name === name));
    for (const member of present) {
      const tag = member.tagSites.map((site) => tags.get(site)).find(Boolean);
      member.tagSites.forEach((site) => tags.delete(site));
      member.tagged = tag?.opens;
      if (tag?.opens === false) {
        member.closedBy = `'@expropriate false' on line ${report.lineOf(tag.position)}`;
      } else if (!tag && !intrusive) {
        member.closedBy = "the lack of a tag or of '@expropriate intrusive'";
      }
    }
    if (!intrusive && present.every(({ closedBy }) => closedBy)) return;
    listed.push(...present);
    edits.push({
      ...insert(body.start + 1, staticBlock(file, present, emit)),
      // V8 joins all the static parts of a class into one function.
      addsFunction: givesStaticTo !== undefined,
      givesStaticTo,
    });
  });
  return { members: listed, edits };
}
