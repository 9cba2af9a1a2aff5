// Checks the options `globals`, `meta` and `replace` against the module under test.
import {
  badOption,
  closedBinding,
  declaredGlobal,
  noBinding,
  outOfReach,
  readOnlyBinding,
  replacedElsewhere,
} from '../../errors';
import { UNREAD_SOURCE, type BindingFacts } from '../../protocol';
import { keys } from '../../runtime/intrinsics';
import { nearest } from '../../runtime/nearest';
import type { ModuleInfo } from '../modules';
import type { LoadOptions } from '../types';
import type { Depth } from './depth';

function checkGlobals(root: ModuleInfo, { globals = {} }: LoadOptions, depth: Depth): void {
  // With `deep`, a name that the root declares may be meant for a module below it.
  const forRootAlone = keys(globals).filter((name) => !depth.globals.includes(name));
  const declared = forRootAlone.find((name) => root.outline()?.declared.includes(name));
  if (declared !== undefined) throw declaredGlobal(declared, root.target.id);
}

function checkMeta({ kind, target }: ModuleInfo, { meta }: LoadOptions, depth: Depth): void {
  if (!meta || kind === 'module' || depth.meta.length > 0) return;
  const why = `${target.id} runs as CommonJS, which has no import.meta`;
  throw badOption('meta', 'the options of a copy', why, 'an object, for an ES module');
}

/** Refuses a name in `replace` as the handle would refuse a write. */
function checkReplacedName(name: string, all: BindingFacts[], file: string): void {
  const bindings = all.filter(({ kind }) => kind !== 'require' && kind !== 'export');
  const facts = bindings.find((each) => each.name === name);
  if (!facts) {
    const open = bindings.filter(({ closedBy }) => !closedBy).map((each) => each.name);
    const whyUnread = all.find((each) => each.name === UNREAD_SOURCE)?.refusal;
    throw noBinding(name, file, nearest(name, open), whyUnread);
  }
  if (facts.closedBy) throw closedBinding(name, file, facts.closedBy);
  if (facts.kind === 'import' || facts.kind === 'global') {
    throw replacedElsewhere(name, file, facts.kind, facts.from);
  }
  if (facts.refusal || facts.readOnly) throw readOnlyBinding(facts, file);
}

function checkReplaced(root: ModuleInfo): void {
  if (!root.replaced) return;
  const file = root.target.id;
  const facts = root.outline()?.facts;
  if (!facts) throw outOfReach(file, root.whyOutOfReach() ?? 'it is not JavaScript source.');
  for (const name of root.replaced) checkReplacedName(name, facts, file);
}

export function checkRoot(root: ModuleInfo, options: LoadOptions, depth: Depth): void {
  checkGlobals(root, options, depth);
  checkMeta(root, options, depth);
  checkReplaced(root);
}
