import type { Parsed } from '../parse/parser';
import type { Node } from '../parse/ast';
import type { Binding } from '../types';
import { exportedBy } from './exports';

/**
 * The exports whose names are no binding of the file: `default`, other names, and a barrel's. A module
 * that cannot learn its namespace lists them all, and is known by them.
 */
export function otherExports({ program }: Parsed, listsAll: boolean): Binding[] {
  return program.body.flatMap((node: Node): Binding[] => {
    const slotless = { kind: 'export' as const, read: '', targets: [] };
    if (node.type === 'ExportAllDeclaration' && !node.exported && node.exportKind !== 'type') {
      return [{ ...slotless, name: '*', from: String(node.source.value) }];
    }
    return exportedBy(node)
      .filter(({ name, local, from }) => listsAll || from !== undefined || name !== local)
      .map(({ name, local, from }) => ({ ...slotless, name, from, imported: local }));
  });
}
