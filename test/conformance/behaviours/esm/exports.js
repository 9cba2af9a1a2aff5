import { expropriate, replace, restoreAll } from 'expropriate';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as barrel from './fixtures/barrel.js';
import * as colliding from './fixtures/colliding-barrel.js';
import * as exported from './fixtures/exports.js';
import * as hiding from './fixtures/hiding-barrel.js';
import * as imports from './fixtures/imports.js';
import * as outer from './fixtures/outer-barrel.js';
import * as taggedHelper from './fixtures/tagged-helper.js';

const REAL = ['constant', 'variable', 'declared', 'made', 'picked', 'listed', 'renamed', 'main'];

behaviour('exports: every form of import sees a write to every form of export', async () => {
  const Made = class {
    kind = 3;
  };
  replace(exported, { constant: 0, variable: 1, declared: () => 2, Made, picked: 4 });
  replace(exported, { listed: 5, renamed: 6, default: () => 7 });
  deepEqual(exported.seenInside(), [0, 1, 2, 3, 4, 5, 6, 7]);
  deepEqual(imports.seenOutside(), [0, 1, 2, 3, 4, 5, 6, 7]);
  equal(await imports.later(), 2);

  restoreAll();
  deepEqual(exported.seenInside(), REAL);
  deepEqual(imports.seenOutside(), REAL);
});

behaviour('exports: default and other names lead to their bindings, and are not listed', () => {
  const inside = expropriate(exported);
  deepEqual([inside.default, inside.renamed], [inside.main, inside.local]);
  equal(Object.keys(inside).includes('default'), false);
  equal(Object.keys(inside).includes('renamed'), false);
});

behaviour("exports: a barrel's names lead to the bindings behind them", () => {
  replace(barrel, { constant: 0, passedOn: () => 2, importedFirst: 5 });
  deepEqual(imports.seenOutside(), [0, 'variable', 2, 'made', 'picked', 5, 'renamed', 'main']);
  deepEqual([barrel.constant, barrel.passedOn(), barrel.importedFirst], [0, 2, 5]);
});

behaviour('exports: so do those of a barrel of barrels', () => {
  replace(outer, { picked: 4, count: -1 });
  deepEqual([exported.picked, outer.picked, outer.count], [4, 4, -1]);
});

behaviour('exports: a namespace that is passed on names its module, and is read-only', () => {
  equal(expropriate(barrel.space).RATE, 6);
  refuses(() => replace(barrel, { space: {} }), 'READ_ONLY');
});

behaviour('exports: a published name makes no real one ambiguous in a barrel', () => {
  deepEqual([taggedHelper.helper, colliding.helper], ['private', 'real']);
});

behaviour("exports: a published name does not hide what the file's own export * gives", () => {
  deepEqual([hiding.helper, hiding.free, expropriate(hiding).helper], ['real', 1, 'private']);
});

behaviour('exports: a module that has none is named by its specifier', () => {
  equal(expropriate('./fixtures/side-effect.js').STATE, 'ready');
});
