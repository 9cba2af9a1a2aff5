// Which shared modules one of Jest's own mocks runs.
import { basename, dirname, join } from 'node:path';
import { isOwnFile } from '../../../config/own-files';
import type { Given } from './given';
import type { Internals } from './internals';
import type { Modules } from './modules';

type Jest = Pick<Internals, 'registries'> & Pick<Modules, 'resolve'>;

/** An automock asks for the actual module too, but gets an instance that it then drops. */
function wasRequiredActually(file: string, { actuals }: Given, jest: Jest): boolean {
  const instance = jest.registries()[0].get(file);
  return instance !== undefined && actuals.has(instance.exports);
}

export function filesBehindMock(file: string, given: Given, jest: Jest): string[] {
  const fileOf = (specifier: string, from: string): string | undefined =>
    jest.resolve(specifier, from, 'require').target?.id;

  const factory = given.factories.findLast(
    ({ specifier, from }) => fileOf(specifier, from) === file,
  );
  const ofFactory = factory?.required.flatMap((each) => fileOf(each, factory.from) ?? []) ?? [];

  const manual = join(dirname(file), '__mocks__', basename(file));
  const hasManualRun = !factory && given.required.has(manual);

  const files = [...ofFactory, ...(hasManualRun ? [manual] : [])].filter(
    (each) => !isOwnFile(each),
  );
  return wasRequiredActually(file, given, jest) ? [file, ...files] : files;
}
