import { registry } from './layout';

/** For a host whose modules are transformed with `readsInline`. Each use of an import calls `pick`. */
export function addInlineReads(): void {
  registry().pick ??= (box, live) => (box ? box[0] : live);
}
