// A drop-in for proxyquire.
import { proxyquireMisuse } from '../errors';
import { NodeModule } from '../hosts/node/internals';
import type { Loose } from '../types';
import { engine, originOf, startIfOn } from './entry';
import type { Flags } from './proxyquire-load';

const requirer = module.parent;
const flags: Flags = { callThru: true, preserveCache: true };

function load(request: unknown, stubs: unknown): Loose {
  if (!request) {
    throw proxyquireMisuse('Missing argument: "request". Pass the path of the module to load.');
  }
  if (!stubs) {
    throw proxyquireMisuse(
      'Missing argument: "stubs". Pass an object, or use require() if you need none.',
    );
  }
  if (typeof request !== 'string') {
    throw proxyquireMisuse('Invalid argument: "request". It must be a string, as for require().');
  }
  if (typeof stubs !== 'object' || Array.isArray(stubs)) {
    throw proxyquireMisuse('Invalid argument: "stubs". It must be an object keyed by specifier.');
  }
  for (const [key, stub] of Object.entries(stubs)) {
    if (stub === undefined) {
      throw proxyquireMisuse(
        `Invalid stub: "${key}" cannot be undefined. Use null for a module that is absent.`,
      );
    }
  }
  return engine().proxyquire(request, stubs, flags, originOf(proxyquire, requirer));
}

const setting = (changes: Partial<Flags>) => (): proxyquire.Proxyquire => {
  Object.assign(flags, changes);
  return proxyquire;
};

const [callThru, noCallThru] = [true, false].map((value) => setting({ callThru: value }));
const [preserveCache, noPreserveCache] = [true, false].map((value) =>
  setting({ preserveCache: value }),
);

const methods = { load, callThru, noCallThru, preserveCache, noPreserveCache };
const proxyquire: proxyquire.Proxyquire = Object.assign(
  (request: unknown, stubs: unknown) => load(request, stubs),
  methods,
);

// eslint-disable-next-line @typescript-eslint/no-namespace -- the one way to export types beside `export =`
declare namespace proxyquire {
  interface Proxyquire {
    /** Loads a fresh instance of a CommonJS module, with stubs for what it requires. */
    <Exports = Loose>(request: string, stubs: object): Exports;
    load<Exports = Loose>(request: string, stubs: object): Exports;
    /** A stub gains the real module's other keys. This is the default. */
    callThru(): Proxyquire;
    /** The real module is not loaded, and need not exist. */
    noCallThru(): Proxyquire;
    /** `require.cache` is left as it was. This is the default. */
    preserveCache(): Proxyquire;
    /** The module and what was stubbed are taken out of `require.cache`. */
    noPreserveCache(): Proxyquire;
  }
}

startIfOn();
// Each require() runs this file again, and so has flags and a requirer of its own.
delete NodeModule._cache[__filename];

export = proxyquire;
