// A module's exports, listed beside its bindings. They have no slots of their own.
import type { Node } from '../parse/ast';
import type { Parsed } from '../parse/parser';
import type { Binding } from '../types';
import { exportedBy } from './exports';

/** The entry for an export. It has no slot, unless `more` gives it one. */
export const exportBinding = (name: string, more: Partial<Binding>): Binding => ({
  name,
  kind: 'export',
  read: '',
  targets: [],
  ...more,
});

function exportsOf({ program }: Parsed): Binding[] {
  return program.body.flatMap((node: Node): Binding[] => {
    if (node.type === 'ExportAllDeclaration' && !node.exported && node.exportKind !== 'type') {
      return [exportBinding('*', { from: String(node.source.value) })];
    }
    return exportedBy(node).map(({ name, local, from }) =>
      exportBinding(name, { from, imported: local }),
    );
  });
}

/** The exports whose names are no binding of the file: `default`, other names, and a barrel's. */
export const otherExports = (origin: Parsed): Binding[] =>
  exportsOf(origin).filter(({ name, imported, from }) => from !== undefined || name !== imported);

/** For a module that is known by its exports: all of the source's, and those that a compiler adds. */
export function everyExport(origin: Parsed, output: Parsed): Binding[] {
  const written = exportsOf(origin);
  const names = new Set(written.map(({ name }) => name));
  const added = exportsOf(output).filter(({ name }) => !names.has(name));
  return [...written, ...added.map((each) => ({ ...each, imported: undefined }))];
}
