// The ES modules that we make with `node:vm`, for a runner that makes its own in that way.
import vm = require('node:vm');
import { receivingModule } from '../../mocks/es-module/text';
import type { Receiver, Shape } from '../../mocks/routes/types';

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
function syntheticMock(
  context: vm.Context,
  { names }: Shape,
  fill: Fill,
  identifier?: string,
): vm.Module {
  const set = (name: string, value: unknown): void => module.setExport(name, value);
  const module = new vm.SyntheticModule(names, () => fill({ names, set }), { context, identifier });
  return module;
}

/** The module of a mock. Its one import, if it has any, is to be linked to the real module. */
export function moduleOfMock(
  context: vm.Context,
  shape: Shape,
  fill: Fill,
  identifier?: string,
): vm.Module {
  if (!shape.real) return syntheticMock(context, shape, fill, identifier);

  const text = receivingModule(shape, { parcel: 'import.meta.fill', real: 'expropriate:real' });
  return new vm.SourceTextModule(text, {
    context,
    identifier,
    initializeImportMeta: (meta) => Object.assign(meta, { fill }),
  });
}
