// Compares a mock with the module that it stands for.
import { mockMismatch, unknownExport } from '../../errors';
import { isFailure, resolveVia, type Target, type Via } from '../../node/lookup/resolve';
import type { Steps } from '../../pipeline/steps';
import { isObject, keys } from '../../runtime/intrinsics';
import { nearest } from '../../runtime/nearest';
import { makeDouble, type Double, type MockEntry } from '.';
import { loadReal } from './real';
import { tryModuleInfo, type ModuleInfo } from '../plan/module-info';

const builtinNames = new Map<string, string[]>();

/** What an ES module or a builtin exports, found without running a module. Unknown otherwise. */
function exportsOf(info: ModuleInfo, seen = new Set<string>()): string[] | undefined {
  const { id } = info.target;
  if (info.kind === 'builtin') {
    if (!builtinNames.has(id)) {
      const names = ['default'];
      for (
        let link = process.getBuiltinModule(id);
        link;
        link = Reflect.getPrototypeOf(link) ?? undefined
      ) {
        names.push(
          ...(Reflect.ownKeys(link).filter((name) => typeof name === 'string') as string[]),
        );
      }
      builtinNames.set(id, names);
    }
    return builtinNames.get(id);
  }
  const outline = info.kind === 'module' ? info.outline() : undefined;
  if (!outline) return undefined;
  const names = [...outline.exports, ...info.published];
  seen.add(id);
  for (const star of outline.stars) {
    const target = resolveVia(star, id, 'import');
    if (!isFailure(target) && seen.has(target.id)) continue;
    const more = isFailure(target) ? undefined : exportsOf(tryModuleInfo(target, 'import'), seen);
    if (!more) return undefined;
    names.push(...more.filter((name) => name !== 'default'));
  }
  return names;
}

/** A function stands for the default export, and its properties are a spy's own business. */
const statedNames = (stated: unknown, info: ModuleInfo): string[] =>
  typeof stated === 'function'
    ? info.kind === 'module'
      ? ['default']
      : []
    : isObject(stated)
      ? keys(stated).filter((name) => name !== '__esModule')
      : [];

function assertExported({ key, owner }: MockEntry, names: string[], real: string[]): void {
  const unknown = names.find((name) => !real.includes(name));
  if (unknown !== undefined) throw unknownExport(key.text, owner, unknown, nearest(unknown, real));
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

function verifyKinds(entry: MockEntry, stated: unknown, real: unknown, info: ModuleInfo): void {
  const compare = (name: string, mocked: unknown, actual: unknown): void => {
    if (kindOf(mocked) !== kindOf(actual)) {
      throw mockMismatch(entry.key.text, entry.owner, name, kindOf(mocked), kindOf(actual));
    }
  };
  const isWhole = info.kind !== 'module';
  if (typeof stated !== 'object' || stated === null) {
    return compare('default', stated, isWhole ? real : (real as { default?: unknown }).default);
  }
  for (const name of statedNames(stated, info)) {
    const isPresent = isObject(real) && name in real;
    if (!isPresent && !(isWhole && name === 'default')) {
      assertExported(entry, [name], isObject(real) ? keys(real) : []);
    }
    compare(name, (stated as Record<string, unknown>)[name], isPresent ? real[name] : real);
  }
}

/** With `verify`, the real module is loaded and the kinds are compared too. */
function* checkDouble(
  entry: MockEntry,
  { stated, kept }: Double,
  target: Target | undefined,
  via: Via,
  verify: boolean,
): Steps<void> {
  if (!target || stated === undefined) return;
  const info = tryModuleInfo(target, via);
  const real = verify || kept ? yield* loadReal(target, via) : undefined;
  // A partial mock has the real module at hand, which tells the names of a compiled ES module.
  const isCompiledModule = info.kind === 'commonjs' && isObject(real) && real.__esModule === true;
  const known = isCompiledModule ? keys(real) : exportsOf(info);
  if (known) assertExported(entry, statedNames(stated, info), known);
  if (verify) verifyKinds(entry, stated, real, info);
}

/** The double that an entry has for one module. It is made and checked once. */
export function* checkedDouble(
  entry: MockEntry,
  target: Target | undefined,
  via: Via,
  verify = false,
): Steps<Double> {
  const id = target?.id ?? '';
  if (!entry.doubles.has(id)) {
    const double = yield* makeDouble(entry, entry.given, target, via);
    yield* checkDouble(entry, double, target, via, verify);
    if (!entry.doubles.has(id)) entry.doubles.set(id, double);
  }
  return entry.doubles.get(id)!;
}
