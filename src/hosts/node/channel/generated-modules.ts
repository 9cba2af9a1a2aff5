// The small ES modules that stand around a copy. Values reach them from a parcel, never as text.
import { objectText, receivingModule, type GeneratedShape } from '../../../mocks/es-module/text';
import type { Attributes } from '../../../mocks/modules';
import { REGISTRY_NAME } from '../../../protocol';
import { literal } from '../../../transform/literals';
import { REAL } from './protocol';

const HOOKS = `${REGISTRY_NAME}.hooks`;

/** A module of that shape, whose variables are set by the parcel under `key`. */
export const parcelModule = (key: string, shape: GeneratedShape): string =>
  receivingModule(shape, { parcel: `${HOOKS}.parcels.get(${literal(key)})`, real: REAL });

/** CommonJS that hands a `require` back to Node's CommonJS loader, where `mock()` answers it. */
export const requiringModule = (importer: string, id: string): string => `
const Module = process.getBuiltinModule('node:module');
delete Module._cache[__filename];
module.exports = (0, Module.createRequire(${literal(importer)}))(${literal(id)});`;

/** `import()` waits for a module that exports `then`, and so gives whatever that resolves to. */
export const forwardingModule = (
  parentUrl: string,
  specifier: string,
  attributes: Attributes,
): string => `
export function then(resolve, reject) {
  const importAsCopy = ${HOOKS}.importers.get(${literal(parentUrl)});
  importAsCopy(${literal(specifier)}, { with: ${objectText(attributes)} }).then(resolve, reject);
}`;
