// The exports that are no binding of their module: a default, and the names of a barrel.
import { expropriate, load, replace, restoreAll } from 'expropriate';
import { equal, ok, refuses } from '../check.js';
import { host } from '../set-up.js';
import { behaviour } from '../suite.js';
import * as index from './fixtures/barrel/index.js';

const NAMED = ['./declaration.js', './name.js'];
const UNNAMED = [
  './arrow.js',
  './function.js',
  './generator.js',
  './class.js',
  './object.js',
  './global.js',
];

async function readDefault(folder, file) {
  const module = await import(/* @vite-ignore */ folder + file.slice(1));
  const real = module.default;
  equal(expropriate(module).default, real);
  ok(!Object.keys(expropriate(module)).includes('default'));

  // Vite itself gives an anonymous default another name.
  const isAnonymous = typeof real === 'function' && UNNAMED.includes(file) && host !== 'vitest';
  if (isAnonymous) equal(real.name, 'default');
  return module;
}

function writeDefault(module) {
  const real = module.default;
  expropriate(module).default = 'fake';
  equal(module.default, 'fake');
  restoreAll();
  equal(module.default, real);
}

behaviour('default: every form can be read, and one that names a declaration written', async () => {
  const folder = './fixtures/defaults';
  for (const file of NAMED) writeDefault(await readDefault(folder, file));
  for (const file of UNNAMED) {
    const module = await readDefault(folder, file);
    const writing = () => writeDefault(module);
    // Jest finds a module by a trial write, so there a lone default is made writable.
    if (host === 'jest') writing();
    else refuses(writing, 'READ_ONLY', /names no declaration.*intrusive/);
  }
});

behaviour('default: in intrusive mode, every form can be written', async () => {
  for (const file of [...NAMED, ...UNNAMED]) {
    writeDefault(await readDefault('./fixtures/defaults/intrusive', file));
  }
});

behaviour("handle: a barrel's name leads to the binding that it passes on", () => {
  replace(index, { f: () => 'fake', outer: 2, main: 3 });
  equal(index.use(), 'fake');
  equal(index.g(), 'fake');
  equal(index.outer, 2);
  equal(index.main, 3);
  restoreAll();

  const handle = expropriate(index);
  handle.g = () => 'again';
  equal(index.use(), 'again');
  restoreAll();

  equal(handle.sep, index.sep);
  refuses(() => (handle.sep = 1), 'READ_ONLY', /out of reach/);
  refuses(() => handle.inner, 'NO_BINDING');
});

behaviour('load: a copy of a barrel writes only to modules that are copies too', async () => {
  const copy = await load('./fixtures/barrel/index.js');
  refuses(() => (expropriate(copy).f = 1), 'READ_ONLY');

  const fresh = await load('./fixtures/barrel/index.js', { fresh: true });
  expropriate(fresh).f = () => 'own';
  equal(fresh.use(), 'own');
  equal(index.use(), 'real');
});
