import { expropriate, replaceImports, restoreAll } from 'expropriate';
import sinon from 'sinon';
import { deepEqual, equal } from '../check.js';
import { behaviour } from '../suite.js';
import * as importer from './fixtures/live-importer.js';
import * as live from './fixtures/live.js';

behaviour('imports: one is live before a write and after it', () => {
  equal(live.bump(), importer.read());
  expropriate(importer).count = -1;
  const count = live.bump();
  deepEqual([importer.read(), live.count], [-1, count]);

  restoreAll();
  equal(live.bump(), importer.read());
});

behaviour("imports: one is live again after a spy's restore", () => {
  sinon.stub(expropriate(importer), 'count').value(-1);
  equal(importer.read(), -1);
  sinon.restore();
  equal(live.bump(), importer.read());
});

behaviour('imports: in replaceImports a function stands for the default export', () => {
  replaceImports(importer, { './exports.js': () => 'fake' });
  equal(importer.run(), 'fake');
});

behaviour('imports: what import() gives names its module', async () => {
  const lazy = await import('./fixtures/lazy.js');
  expropriate(lazy).RATE = 10;
  equal(lazy.scale(1), 10);

  const page = await import('./fixtures/lazy-default.js');
  expropriate(page).TITLE = 'written';
  // Where this file is compiled to CommonJS, Node's import() puts the exports under `default`.
  const render = page.default.default ?? page.default;
  equal(render(), 'written');
});
