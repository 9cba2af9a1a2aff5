// The small ES modules that stand around a copy. Values reach them in parcels, never as text.
import { importStandIn, metaStandIn } from '../../node/channel/copy-text';
import { SCOPE } from '../../node/channel/protocol';
import { REGISTRY_NAME } from '../../protocol';
import { literal } from '../../transform/text';
import type { Outline } from '../../transform/types';

/** Called when the generated module runs. It gives the values, and may keep the setter. */
export type Parcel = (set: (index: number, value: unknown) => void) => unknown[];

/** A module that exports the parcel's values under `names`. */
export function parcelModule(url: string, names: string[]): string {
  const locals = names.map((_, index) => `v${index}`);
  const setter = `(index,value)=>{switch(index){${locals.map((local, index) => `case ${index}:${local}=value;break;`).join('')}}}`;
  const exported = locals.map((local, index) => `${local} as ${literal(names[index])}`);
  return `let[${locals.join()}]=${REGISTRY_NAME}.hooks.parcels.get(${literal(url)})(${setter});export{${exported.join()}};`;
}

export const reexport = (names: string[], url: string): string =>
  names.length > 0 ? `export{${names.map(literal).join()}}from${literal(url)};` : '';

/**
 * A copy's scope holds its globals, its `import()` and its `import.meta`. It has the path of the
 * original, so Node fills in `filename`, `dirname` and `resolve` truly.
 */
export function scopeModule(
  url: string,
  realUrl: string,
  outline: Outline,
  names: string[],
): string {
  const meta = metaStandIn(outline);
  return `${parcelModule(url, names)}import.meta.url=${literal(realUrl)};export const ${meta}=import.meta;\n//# sourceURL=${SCOPE}`;
}

/** The names that a copy takes from its scope, and the import that takes them. */
export function scopeImport(
  outline: Outline,
  globals: string[],
): { names: string[]; code: string } | undefined {
  const names = [...globals, ...(outline.importCalls.length > 0 ? [importStandIn(outline)] : [])];
  const all = [...names, ...(outline.importMetas.length > 0 ? [metaStandIn(outline)] : [])];
  return all.length > 0
    ? { names, code: `\n;import{${all.join()}}from${literal(SCOPE)};` }
    : undefined;
}
