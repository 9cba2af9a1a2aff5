import type { NodeOf } from '../parse/ast';
import type { Emitter } from '../emit/emitter';
import type { Declarations } from '../analyse/declarations';
import type { Tag } from '../analyse/marks';
import type { Parsed } from '../parse/parser';
import type { Report } from '../analyse/problems';
import type { Binding, Edit, ListedBinding } from '../types';

export interface IntrusionContext {
  file: string;
  origin: Parsed;
  output: Parsed;
  /** The whole file opted in. Otherwise only what is tagged is edited. */
  intrusive: boolean;
  /** Its imports are rewritten even so. */
  rewritesImports: boolean;
  readsInline: boolean;
  isBundled: boolean;
  /** The names whose uses are not to be rewritten. */
  pinned: string[];
  /** What the running code declares at its top level. */
  declared: Declarations;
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
