// The API and the hooks may come from two installed releases. These are the earlier one's shapes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { withNewerFields } from '../../src/hosts/node/channel/earlier-outline';
import { encode } from '../../src/hosts/node/channel/protocol';
import { createProject, HOOK } from '../support/project';

const { addAccessors } = require('../../dist/transform');

test('an outline serves an earlier API, and an earlier outline serves this one', () => {
  const code = 'const a = {}; export { a, a as b }; export default a;';
  const { outline } = addAccessors({ file: '/m.mjs', code, format: 'module', wantsOutline: true });
  assert.deepEqual(outline.defaultAliases, ['a', 'b']);
  assert.deepEqual(withNewerFields(outline), outline);

  const earlier = { ...outline, aliases: undefined, taken: undefined, unhooked: undefined };
  const { aliases, taken, unhooked } = withNewerFields(earlier);
  assert.deepEqual([aliases, taken, unhooked], [[['default', 'a', 'b']], [], []]);
});

test("the hooks serve an earlier API's mock(), with and without imports", () => {
  const project = createProject({
    'db.mjs': `export const query = () => 'real', kept = 'kept';`,
    'other.mjs': 'export const n = 1;',
  });
  const db = project.at('db.mjs');
  const key = { text: './db.mjs', owner: project.at('check.mjs'), ids: [db], isPackage: false };
  const shape = { names: ['query'], real: {}, passesNames: true };
  const imports = { key, shape, realUrl: pathToFileURL(db).href };
  const start = (started) =>
    `import.meta.resolve('${encode(['define', { modules: [], forget: [], started }])}');`;

  project.write({
    'check.mjs': `import { mock } from 'expropriate';
      // A mock of our own starts the hooks, as any release's would.
      mock('node:os', {}, { imports: true, allowUnused: true });
      __expropriate__.hooks.parcels.set('expropriate:mock/901', ({ set }) => set('query', () => 'fake'));
      ${start({ id: 900 })} ${start({ id: 901, imports })}
      const { query, kept } = await import('./db.mjs');
      console.log((await import('./other.mjs')).n, query(), kept);`,
  });
  assert.equal(project.pass([...HOOK, 'check.mjs']).stdout, '1 fake kept\n');
});
