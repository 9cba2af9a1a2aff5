// What a mock gives where an ES module is the dependency or the importer.
import { load, loadSync, mocksOf, partial } from 'expropriate';
import { deepEqual, equal, ok } from '../check.js';
import { clone } from '../clone.js';
import { sources } from '../set-up.js';
import { behaviour } from '../suite.js';
import * as main from './fixtures/shapes/main.js';

behaviour('partial: a function replaces the default under each of its names', async () => {
  const given = Object.assign(() => 'fake', { help: () => 'fake help' });
  const copy = await load('./fixtures/shapes/main-user.js', {
    mocks: { './main.js': partial(given) },
  });
  equal(copy.dep.default(), 'fake');
  equal(copy.dep.main(), 'fake');
  equal(copy.dep.help(), 'fake help');
  deepEqual(Object.keys(mocksOf(copy)['./main.js']), Object.keys(main));
});

behaviour('partial: names reach a default export that is plain data', async () => {
  const copy = await load('./fixtures/shapes/data-user.js', {
    mocks: { './data.js': partial({ port: 1 }) },
  });
  deepEqual(clone(copy.default), { port: 1, host: 'real' });
  ok(!('port' in mocksOf(copy)['./data.js']));
});

behaviour('partial: a write to a double of plain data reaches the import', async () => {
  const copy = await load('./fixtures/shapes/port-user.js', {
    mocks: { './port.cjs': partial({ port: 1 }) },
  });
  mocksOf(copy)['./port.cjs'].port = 2;
  equal(copy.read(), 2);
});

behaviour("load: the export 'module.exports' of mocked CommonJS is the whole mock", async () => {
  const given = { port: 2, 'module.exports': null };
  const copy = await load('./fixtures/shapes/whole-user.js', { mocks: { './port.cjs': given } });
  equal(copy.whole, given);
});

behaviour('load: a function that stands for an ES module is its default export to require', () => {
  const { dep } = loadSync('./fixtures/shapes/arrow-user.cjs', {
    mocks: { './arrow.mjs': () => 'fake' },
  });
  // For require, a compiler may make CommonJS of the file. The function is then that module's whole.
  const given = sources === 'typescript' ? (dep.default ?? dep) : dep.default;
  equal(given(), 'fake');
});

behaviour('load: a mock may inherit from a function that has no prototype', async ({ fn }) => {
  const parent = Object.assign(Object.setPrototypeOf(fn.stub(), null), { a: 1 });
  const copy = await load('./fixtures/shapes/empty-user.js', {
    mocks: { './empty.cjs': Object.create(parent) },
  });
  equal(copy.a, 1);
});
