// Files that V8 reads, and on which our parser runs out of stack. Vite's parser ends the process.
import { auto, load, loadSync } from 'expropriate';
import { equal } from '../check.js';
import { behaviour } from '../suite.js';

behaviour('load: a CommonJS file that the parser cannot read still gets its mocks', () => {
  const os = new (class {})();
  equal(loadSync('../../unreadable/too-deep.cjs', { mocks: { os } }).os, os);
});

behaviour('load: auto does not pass on the names of a barrel that cannot all be read', async () => {
  const mocks = { './barrel.js': auto(() => () => 'fake') };
  const { barrel } = await load('./fixtures/too-deep/barrel-user.js', { mocks });
  equal(barrel.a(), 'fake');
  equal(barrel.hidden, undefined);
});
