// The edits that move characters. Only a file that asks for them loads this folder.
import type { NodeOf } from '../ast';
import type { Emitter } from '../emitter';
import type { Tag } from '../marks';
import type { Parsed } from '../parse';
import type { Report } from '../report';
import type { Binding, Edit, ListedBinding } from '../types';
import { openMembers } from './members';
import { nestedBindings } from './nested';

export interface IntrusionContext {
  file: string;
  origin: Parsed;
  output: Parsed;
  /** The whole file opted in. Otherwise only what is tagged is edited. */
  intrusive: boolean;
  topLevel: Binding[];
  requires: Map<Binding, NodeOf<'CallExpression'>[]>;
  /** Tags inside functions and classes, by site. One that finds its target is removed. */
  tags: Map<number, Tag>;
  emit: Emitter;
  report: Report;
}

export interface Intrusion {
  bindings: Binding[];
  members: ListedBinding[];
  edits: Edit[];
  /** Hoisted declarations for the tail. */
  declarations: string;
}

export function intrude(context: IntrusionContext): Intrusion {
  const nested = nestedBindings(context);
  const { members, edits } = openMembers(context);
  if (!context.intrusive) return { bindings: nested, members, edits, declarations: '' };

  const { rewriteReferences } = require('./references') as typeof import('./references');
  const rewritten = rewriteReferences(context, nested);
  return {
    bindings: [...nested, ...rewritten.globals],
    members,
    edits: [...edits, ...rewritten.edits],
    declarations: rewritten.declarations,
  };
}
