// The names of a double as an ES module. They are needed before anything runs.
import { types } from 'node:util';
import { missingExport } from '../errors';
import { isObject } from '../runtime/intrinsics';
import { hasExport, type Double } from './doubles/interop';
import { offers, propertyNames } from './doubles/names';
import type { Shape } from './load/types';
import type { Attributes, ModuleInfo, Request } from './modules';
import { helperOf, writtenBy, writtenNames, type MockEntry } from './plan/entries';
import { exportsOf, isListedAs } from './plan/real-exports';

interface ShapeOptions {
  /** The module that the mock stands on must run. */
  runsReal: boolean;
  /** The names that the mock leaves alone must be the real module's very bindings. */
  keepsBindings: boolean;
}

const unique = (...lists: string[][]): string[] => [...new Set(lists.flat())];

export const answersAnyName = (mock: MockEntry): boolean => types.isProxy(writtenBy(mock));

/** JSON cannot be imported without its attribute, whatever the importer of the mock wrote. */
export const attributesOf = ({ kind, target }: ModuleInfo): Attributes | undefined =>
  kind === 'json' ? { type: 'json' } : target.importAttributes;

function plainDouble(mock: MockEntry, info: ModuleInfo | undefined): Double {
  return { value: writtenBy(mock), isModule: info?.kind === 'module', isOwnDefault: false };
}

function namesOfPlainMock(mock: MockEntry, info: ModuleInfo | undefined): string[] {
  const double = plainDouble(mock, info);
  const written = typeof double.value === 'object' ? writtenNames(mock, double) : [];
  // A Proxy lists nothing, so it is asked for each name of the real module.
  const asked = info && answersAnyName(mock) ? exportsOf(mock.host, info).names : [];
  return unique(written, asked, ['default']).filter((name) => hasExport(double, name));
}

/** Whether the test wrote a value for this name. A function stands for the default export. */
function isWritten(mock: MockEntry, name: string): boolean {
  const written = writtenBy(mock);
  if (!isObject(written)) return false;
  if (typeof written !== 'function') return offers(written, name);
  return name === 'default' || propertyNames(written).includes(name);
}

/**
 * The shape of a helper that stands on an ES module. A kept name is a variable of the generated
 * module, so that a test can write it later. It stays the real binding where that would show.
 */
function shapeOnModule(mock: MockEntry, info: ModuleInfo, { keepsBindings }: ShapeOptions): Shape {
  const { host } = mock;
  const { names, isComplete } = exportsOf(host, info);
  const isAuto = helperOf(mock) === 'auto';

  function isOwnVariable(name: string): boolean {
    if (isWritten(mock, name)) return true;
    // These may become doubles, unless they are plain values that the real module goes on changing.
    if (isAuto || name === 'default') return !isListedAs('counters', host, info, name);
    if (info.outline()?.defaultAliases.includes(name)) return true;
    return !keepsBindings && !isListedAs('reassigned', host, info, name);
  }

  const unconfirmed = isComplete ? [] : writtenNames(mock, { isModule: true });
  return {
    names: unique(names, unconfirmed).filter(isOwnVariable),
    // Through `auto`, a name that could not be read must not arrive real.
    passesNames: isComplete || !isAuto,
    passesDefault: names.includes('default') && !isOwnVariable('default'),
  };
}

/** `info` is the module that the mock stands for or on. Only a plain mock can be without one. */
export function shapeOf(
  mock: MockEntry,
  info: ModuleInfo | undefined,
  options: ShapeOptions,
): Shape {
  const real = info && options.runsReal ? (attributesOf(info) ?? {}) : undefined;
  if (!info || !helperOf(mock)) return { names: namesOfPlainMock(mock, info), real };
  if (info.kind === 'module') return { ...shapeOnModule(mock, info, options), real };

  const { names } = exportsOf(mock.host, info);
  return { names: unique(names, writtenNames(mock, { isModule: false })), real };
}

/** The names that an importer needs and the shape lacks. It throws if the mock cannot have one. */
export function furtherNames(
  mock: MockEntry,
  info: ModuleInfo | undefined,
  shape: Shape,
  wanted: string[],
  { specifier, importer }: Request,
): string[] {
  const isPlain = !helperOf(mock);
  const real = !isPlain && info?.kind === 'module' ? exportsOf(mock.host, info) : undefined;
  const further = wanted.filter(
    (name) => !shape.names.includes(name) && !real?.names.includes(name),
  );

  // What a helper has beyond a complete list of the real names can be known only once it is made.
  const isSurelyMissing = (name: string): boolean =>
    isPlain ? !hasExport(plainDouble(mock, info), name) : real?.isComplete === true;
  const missing = further.find(isSurelyMissing);
  if (missing !== undefined) throw missingExport(specifier, importer, missing);
  return further;
}
