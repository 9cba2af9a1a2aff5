import {
  auto,
  expropriate,
  lazy,
  partial,
  redirect,
  replaceImports,
  restoreAll,
} from 'expropriate';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as dependency from './fixtures/dependency.js';
import * as importer from './fixtures/importer.js';
import * as marked from './fixtures/intrusive-importer.js';

const REAL = ['real', 'other', 'real', 'other'];
const query = () => 'fake';
const replaceIn = (module, mock) => replaceImports(module, { './dependency.js': mock });

behaviour('replaceImports: it needs no mark', () => {
  const undo = replaceIn(importer, { query });
  deepEqual(importer.ask(), ['fake', 'other']);
  undo();
  deepEqual(importer.ask(), ['real', 'other']);
});

behaviour('replaceImports: it reaches names and namespaces, for one module', () => {
  const undo = replaceIn(marked, { query });
  deepEqual(marked.ask(), ['fake', 'other', 'fake', 'other']);
  deepEqual([importer.ask()[0], dependency.query()], ['real', 'real']);
  undo();
  deepEqual(marked.ask(), REAL);
});

behaviour('replaceImports: it reaches an alias, until restoreAll', () => {
  replaceIn(marked, { other: query });
  deepEqual(marked.ask(), ['real', 'fake', 'real', 'fake']);
  restoreAll();
  deepEqual(marked.ask(), REAL);
});

behaviour('replaceImports: it is all or none, and fails for what is not imported', () => {
  const twoModules = { './dependency.js': { query }, './bindings.js': {} };
  refuses(() => replaceImports(marked, twoModules), 'NO_IMPORT', /bindings.*dependency/);
  refuses(() => replaceIn(marked, { query, nope: 1 }), 'NO_IMPORT', /'nope'/);
  refuses(() => replaceImports(marked, 'text'), 'BAD_ARGUMENT');
  deepEqual(marked.ask(), REAL);
});

behaviour('replaceImports: partial, lazy and auto work, and redirect is refused', () => {
  for (const helper of [partial({ query }), lazy(() => ({ query }))]) {
    const undo = replaceIn(marked, helper);
    deepEqual(marked.ask(), ['fake', 'other', 'fake', 'other']);
    undo();
  }
  refuses(() => replaceIn(marked, redirect('./bindings.js')), 'BAD_ARGUMENT');

  replaceIn(
    marked,
    auto(() => query),
  );
  deepEqual(marked.ask(), ['fake', 'fake', 'fake', 'fake']);
});

behaviour('intrusive: the handle writes an import by its local name', () => {
  expropriate(marked).renamed = query;
  equal(marked.ask()[1], 'fake');
  equal(importer.ask()[1], 'other');
});
