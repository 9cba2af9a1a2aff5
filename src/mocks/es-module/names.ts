// The names of a double as an ES module. They are needed before anything runs.
import { missingExport } from '../../errors';
import { isObject } from '../../runtime/intrinsics';
import { once } from '../../shared/once';
import { fixOfHabit } from '../doubles/habits';
import { recipeOf } from '../doubles/helpers';
import { offers } from '../doubles/names';
import { asDouble, asTable, hasExport, isTable, peek, type Double } from '../doubles/shape';
import type { Attributes, ModuleInfo, Request, Target } from '../modules';
import {
  answersAnyName,
  helperOf,
  standsForEsModule,
  writtenBy,
  writtenNames,
  type MockEntry,
} from '../plan/entries';
import { tryToInspect } from '../plan/inspect';
import { aliasesOf, exportsListedAs, exportsOf } from '../plan/real-exports';
import type { Shape } from '../routes/types';

interface ShapeOptions {
  /** The module that the mock stands on must run. */
  runsReal: boolean;
  /** The names that the mock leaves alone must be the real module's very bindings. */
  keepsBindings: boolean;
  /** What the importer asked for. */
  target: Target | undefined;
}

const unique = (...lists: string[][]): string[] => [...new Set(lists.flat())];

/** JSON cannot be imported without its attribute, whatever the importer of the mock wrote. */
export const attributesOf = ({ kind, target }: ModuleInfo): Attributes | undefined =>
  kind === 'json' ? { type: 'json' } : target.importAttributes;

function plainDouble(mock: MockEntry, info: ModuleInfo | undefined): Double {
  const written = writtenBy(mock);
  return asDouble(written, { isModule: standsForEsModule(mock, info), written });
}

function namesOfPlainMock(mock: MockEntry, info: ModuleInfo | undefined): string[] {
  const double = plainDouble(mock, info);
  const written = isTable(double.value) ? writtenNames(mock, double) : [];
  // A Proxy lists nothing, so it is asked for each name of the real module.
  const asked = info && answersAnyName(mock) ? exportsOf(mock.host, info).names : [];
  return unique(written, asked, ['default']).filter((name) => hasExport(double, name));
}

/** Whether the test wrote a value for this name, by itself or on the default export. */
function isWritten(mock: MockEntry, name: string): boolean {
  const written = writtenBy(mock);
  if (!isObject(written)) return false;
  const table = typeof written === 'function' ? asTable(written) : written;

  const main = peek(table, 'default');
  const recipe = recipeOf(main);
  if (recipe && recipe.kind !== 'partial') return true;
  return offers(table, name) || offers(recipe?.overrides ?? main, name);
}

/**
 * The shape of a helper that stands on an ES module. A kept name is a variable of the generated
 * module, so that a test can write it later. It stays the real binding where that would show.
 */
function shapeOnModule(mock: MockEntry, info: ModuleInfo, { keepsBindings }: ShapeOptions): Shape {
  const { host } = mock;
  const { names, isComplete } = exportsOf(host, info);
  const isAuto = helperOf(mock) === 'auto';
  const counters = once(() => exportsListedAs('counters', host, info));
  const reassigned = once(() => exportsListedAs('reassigned', host, info));

  function isOwnVariable(name: string): boolean {
    if (isWritten(mock, name)) return true;
    // These may become doubles, unless they are plain values that the real module goes on changing.
    if (isAuto || name === 'default') return !counters().has(name);
    const aliases = aliasesOf(info, name);
    if (aliases.some((alias) => alias === 'default' || isWritten(mock, alias))) return true;
    return !keepsBindings && !reassigned().has(name);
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

  // A scan of CommonJS may miss names, which a namespace must have if the mocked module does.
  const { host } = mock;
  const mocked = options.target && tryToInspect(host, options.target, 'import');
  const lists = [info, mocked ?? info].map((each) => exportsOf(host, each).names);
  return { names: unique(...lists, writtenNames(mock, { isModule: false })), real };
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
  if (missing === undefined) return further;
  throw missingExport(specifier, importer, missing, fixOfHabit(writtenBy(mock)));
}
