// The ES modules that we make with `node:vm`, for a runner that makes its own in that way.
import vm = require('node:vm');
import { receivingModule } from '../../mocks/load/module-text';
import type { Receiver, Shape } from '../../mocks/load/types';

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

/** The module of a mock. Its one import, if it has any, is to be linked to the real module. */
export function moduleOfMock(
  context: vm.Context,
  shape: Shape,
  fill: (receiver: Receiver) => void,
  identifier?: string,
): vm.Module {
  const text = receivingModule(shape, { parcel: 'import.meta.fill', real: 'expropriate:real' });
  return new vm.SourceTextModule(text, {
    context,
    identifier,
    initializeImportMeta: (meta) => Object.assign(meta, { fill }),
  });
}
