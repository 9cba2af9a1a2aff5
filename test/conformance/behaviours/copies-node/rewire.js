// The drop-in for rewire, which makes its copies with Node's loader.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { equal } from '../check.js';
import { behaviour } from '../suite.js';
import * as dep from './fixtures/rewired/dep.js';

const rewire = createRequire(import.meta.url)('expropriate/rewire');

behaviour(
  'rewire: a module imports the shared instance, and may assign to a shadowed global',
  async () => {
    const copy = rewire('./fixtures/rewired/user.cjs');
    equal(await copy.get(), dep);

    copy.__set__('shadowed', 1);
    copy.set();
    equal(copy.__get__('shadowed'), 2);
    equal(globalThis.shadowed, undefined);
  },
);

behaviour('rewire: it shadows a function of a file that is gone by then', () => {
  const file = `${process.cwd()}/gone.cjs`;
  fs.writeFileSync(file, 'exports.run = () => helper();');
  const copy = rewire(file);
  fs.rmSync(file);

  copy.__set__('helper', () => 'fake');
  equal(copy.run(), 'fake');
});
