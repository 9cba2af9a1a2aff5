// What our code relies on, as it was before any test ran.
import buffer = require('node:buffer');
import fs = require('node:fs');
import Module = require('node:module');
import path = require('node:path');
import url = require('node:url');
import vm = require('node:vm');
import { snapshotOf, type Watched } from './stubs';

const { getPrototypeOf } = Object;

const words = (text: string): string[] => text.replaceAll('\n', ' ').split(' ').filter(Boolean);

const CLASSES = [Object, Array, String, Number, RegExp, Function, Map, Set, WeakMap, Promise];

const OTHER_GLOBALS = words(`globalThis process Buffer URL TextEncoder JSON Math Reflect Symbol
  Proxy Boolean BigInt Error TypeError SyntaxError RangeError Uint8Array Int32Array parseInt
  parseFloat isFinite isNaN encodeURIComponent decodeURIComponent`);

const ITERATORS = [
  [].values(),
  new Map().values(),
  new Set().values(),
  ''[Symbol.iterator](),
  ''.matchAll(/ /g),
];

const GENERATOR = getPrototypeOf(function* () {}).prototype;

const WITH_ALL_METHODS: object[] = [
  ...CLASSES.flatMap((each) => [each, each.prototype]),
  ...ITERATORS.map((each) => getPrototypeOf(each)),
  GENERATOR,
  getPrototypeOf(GENERATOR),
  JSON,
  Reflect,
  Uint8Array.prototype,
  path,
];

export const BUILTINS = snapshotOf([
  { holder: globalThis, keys: [...OTHER_GLOBALS, ...CLASSES.map(({ name }) => name)] },
  ...WITH_ALL_METHODS.map((holder): Watched => ({ holder })),
  { holder: Math, keys: words('imul max min abs floor') },
  { holder: Symbol, keys: ['for'] },
  { holder: Error, keys: ['captureStackTrace'] },
  { holder: url, keys: ['fileURLToPath', 'pathToFileURL'] },
  { holder: Module, keys: ['createRequire', 'isBuiltin'] },
  { holder: vm, keys: ['Script', 'compileFunction'] },
  { holder: buffer, keys: ['Buffer'] },
  { holder: Buffer, keys: ['from', 'concat'] },
  { holder: Buffer.prototype, keys: ['toString'] },
  { holder: process, keys: ['cwd', 'getuid', 'getBuiltinModule'] },
]);

export const FILE_SYSTEM = snapshotOf([
  {
    holder: fs,
    keys: words(`readFileSync openSync readSync closeSync realpathSync existsSync statSync
      lstatSync fstatSync writeFileSync mkdirSync appendFileSync readdirSync renameSync rmSync`),
  },
]);

export const LOADER = snapshotOf([
  {
    holder: Module,
    keys: words('_load _resolveFilename _findPath _resolveLookupPaths _nodeModulePaths'),
  },
  { holder: Module.prototype, keys: words('require load _compile') },
  { holder: (Module as { _extensions?: object })._extensions, keys: ['.js', '.json'] },
]);
