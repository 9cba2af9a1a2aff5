// The ES modules that we make with `node:vm`, for a runner that makes its own in that way.
import vm = require('node:vm');
import type { ImportedMock } from '../../copies/host';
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

interface MockModules {
  moduleOf(mock: ImportedMock): vm.Module;
  /** What the one import of such a module is to lead to, if `importer` is the name of one. */
  realBehind(importer: string): ImportedMock['real'];
}

/** The modules of `mock()`, for a loader that names only the importer when it links. */
export function createMockModules(context: vm.Context): MockModules {
  const modules = new WeakMap<ImportedMock, vm.Module>();
  const reals = new Map<string, ImportedMock['real']>();

  function make({ shape, real, fill }: ImportedMock): vm.Module {
    const name = `expropriate:mock/${reals.size}`;
    reals.set(name, real);
    return moduleOfMock(context, shape, fill, name);
  }

  return {
    moduleOf(mock) {
      const module = modules.get(mock) ?? make(mock);
      modules.set(mock, module);
      return module;
    },
    realBehind: (importer) => reals.get(importer),
  };
}
