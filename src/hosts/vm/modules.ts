// The ES modules that we make with `node:vm`, for a runner that makes its own in that way.
import vm = require('node:vm');
import type { ImportedMock } from '../../copies/host';
import { receivingModule } from '../../mocks/es-module/text';
import type { Receiver, Shape } from '../../mocks/routes/types';
import type { Target } from '../../mocks/modules';
import { expressionFor } from '../../runtime/registry/extensions';

const REAL = 'expropriate:real';

type Fill = (receiver: Receiver) => void;

/** A module whose exports are these values. It is ready to be imported. */
export async function moduleOfValues(
  context: vm.Context,
  values: [name: string, value: unknown][],
): Promise<vm.Module> {
  function setValues(): void {
    for (const [name, value] of values) module.setExport(name, value);
  }
  const names = values.map(([name]) => name);
  const module = new vm.SyntheticModule(names, setValues, { context });
  await module.link(() => module);
  await module.evaluate();
  return module;
}

/** It stands on no other module, so it needs no text. */
function syntheticMock(context: vm.Context, { names }: Shape, fill: Fill): vm.Module {
  const set = (name: string, value: unknown): void => module.setExport(name, value);
  const module = new vm.SyntheticModule(names, () => fill({ names, set }), { context });
  return module;
}

/** The module of a mock in a load. Its one import, if it has any, is to be linked to the real module. */
export function moduleOfMock(context: vm.Context, shape: Shape, fill: Fill): vm.Module {
  if (!shape.real) return syntheticMock(context, shape, fill);

  const text = receivingModule(shape, { parcel: 'import.meta.fill', real: REAL });
  return new vm.SourceTextModule(text, {
    context,
    initializeImportMeta: (meta) => Object.assign(meta, { fill }),
  });
}

const urls = new WeakMap<ImportedMock, string>();
const reals = new Map<string, ImportedMock['real']>();

function makeUrl({ shape, real, fill }: ImportedMock, target: Target | undefined): string {
  const text = receivingModule(shape, { parcel: expressionFor(fill), real: REAL });
  // Jest checks `with { type: 'json' }` against the end of a URL. The text ends in a comment.
  const ending = target?.id.endsWith('.json') ? '.json' : '';
  const url = `data:text/javascript,${encodeURIComponent(text)}${ending}`;
  reals.set(url, real);
  return url;
}

/**
 * The module of a `mock()`, as a specifier to put in place of the importer's. The runner then makes
 * it, in whichever of its ways it loads that importer.
 */
export function urlOfMock(mock: ImportedMock, target: Target | undefined): string {
  const url = urls.get(mock) ?? makeUrl(mock, target);
  urls.set(mock, url);
  return url;
}

/** What the one import of such a module is to lead to, if `importer` is one. */
export const realBehind = (importer: string): ImportedMock['real'] => reals.get(importer);
