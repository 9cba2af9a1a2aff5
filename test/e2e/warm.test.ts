// A process whose modules are all in the cache takes a short path. It must give the same results.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK, node } from '../support/project';
import { assertFinished, FORMATS, script } from '../support/scenario';

const PRELOAD = ['-r', 'expropriate/register'];
const OWN_FILES = `Object.keys(require.cache).filter((file) => /dist.chunks/.test(file)).map((file) => require('node:path').basename(file, '.js')).sort()`;

/** Runs the script cold and then warm, and each run must get to its end. */
function twice(name, files, body, { flags = PRELOAD, format = 'commonjs', skip } = {}) {
  const entry = format === 'module' ? 'check.mjs' : 'check.cjs';
  test(name, { skip }, () => {
    const project = createProject({ ...files, [entry]: script(body, format) });
    assertFinished(project.pass([...flags, entry]));
    assertFinished(project.pass([...flags, entry]));
  });
}

test('it does not load the pipeline, for project files and for packages', () => {
  const project = createProject({
    'm.mjs': `import 'p'; import './m.cjs'; const hidden = 1;`,
    'm.cjs': 'const hidden = 1;',
    'node_modules/p/index.js': '',
    'main.cjs': `import('./m.mjs').then(() => console.log(${OWN_FILES}.join()));`,
  });
  assert.match(project.pass([...HOOK, 'main.cjs']).stdout, /pipeline/);
  assert.equal(project.pass([...HOOK, 'main.cjs']).stdout, 'base,hooks,rolldown-runtime,start\n');
});

twice(
  'under --disallow-code-generation-from-strings it works, and prints nothing',
  { 'm.cjs': 'const hidden = 1;' },
  `equal(expropriate(require('./m.cjs')).hidden, 1);`,
  { flags: ['--disallow-code-generation-from-strings', ...PRELOAD] },
);

for (const { format, file, get, exporting } of FORMATS) {
  const files = { [file]: `const hidden = 1, read = () => hidden; ${exporting('read')}` };

  twice(
    `${format}: what a test adds to Object.prototype does not mislead it`,
    files,
    `Object.prototype.skipped = Object.prototype.map = Object.prototype.toJSON = () => 'added';
    const m = ${get()};
    for (const name of ['skipped', 'map', 'toJSON']) delete Object.prototype[name];
    equal(expropriate(m).hidden, 1);`,
  );

  twice(
    `${format}: the first use of a handle passes over a stub of eval, and leaves it there`,
    files,
    `const m = ${get()}, stub = (globalThis.eval = () => assert.fail('the stub was called'));
    expropriate(m).hidden = 2;
    deepEqual([m.read(), globalThis.eval], [2, stub]);`,
  );

  twice(
    `${format}: with eval replaced for good, a write is refused and does not go astray`,
    files,
    `const m = ${get()}, real = eval;
    Object.defineProperty(globalThis, 'eval', { value: (text) => real(text), writable: false, configurable: false });
    throws(() => (expropriate(m).hidden = 2), code('OUT_OF_REACH', /eval has been replaced/));
    deepEqual([m.read(), 'hidden' in globalThis], [1, false]);`,
    { skip: format === 'module' && !node.soundSyncHooks && 'its tail holds the accessor' },
  );

  test(`${format}: two instances of an edited file each keep their own bindings`, () => {
    const again = format === 'module' ? `await import('./m.mjs?again')` : `require('./m.cjs')`;
    const project = createProject({
      [file]: 'const first = 1;',
      'check.mjs': script(`const before = ${get()};
        require('node:fs').writeFileSync('${file}', 'const second = 2, third = 3;');
        delete require.cache[require.resolve('./${file}')];
        const after = ${again};
        deepEqual([{ ...expropriate(before) }, { ...expropriate(after) }], [{ first: 1 }, { second: 2, third: 3 }]);`),
    });
    assertFinished(project.pass([...HOOK, 'check.mjs']));
  });
}

test('a part that loads after require.cache was cleared keeps to the first options', () => {
  const project = createProject({
    'package.json': { expropriate: { prefix: '_' } },
    'elsewhere/package.json': { expropriate: { prefix: '$' } },
    'main.cjs': `for (const file of Object.keys(require.cache)) delete require.cache[file];
      process.chdir('elsewhere');
      console.log(Object.getOwnPropertyNames(require('./m.cjs')).join());`,
  });
  // The second run has its own file from the cache, and so comes to the pipeline only after the clearing.
  for (const name of ['a', 'b']) {
    project.write({ 'm.cjs': `// @expropriate\nconst ${name} = 1;` });
    assert.equal(project.pass([...PRELOAD, 'main.cjs']).stdout, `_${name}\n`);
  }
});
