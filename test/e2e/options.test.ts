import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK, OFF } from '../support/project';
import { assertFinished, scenario, script } from '../support/scenario';

for (const [options, message] of [
  [
    { unmarked: 'some' },
    /"unmarked" in .*package\.json: it is "some"\. Allowed: "open", "all" or "none"/,
  ],
  [
    { includes: [] },
    /"includes" in .*package\.json.*Allowed: include, exclude, unmarked, prefix, intrusive, cache/,
  ],
  [{ constructor: 1 }, /"constructor".*no such option/],
  [{ include: 'src' }, /"include".*an array of globs/],
  [{ exclude: [1] }, /"exclude".*an array of globs/],
  [{ prefix: 'a;b' }, /"prefix".*identifier/],
  [{ intrusive: 'yes' }, /"intrusive".*true, false or an array/],
  [{ cache: 1 }, /"cache".*true, false or a directory/],
  [true, /"expropriate".*an object/],
]) {
  test(`the options ${JSON.stringify(options)} are an error, but only while on`, () => {
    const project = createProject({ 'package.json': { expropriate: options }, 'main.js': '' });
    const { status, stderr } = project.run([...HOOK, 'main.js']);
    assert.equal(status, 1);
    assert.match(stderr, message);
    assert.match(stderr, /ERR_EXPROPRIATE_BAD_OPTION/);
    project.pass([...HOOK, 'main.js'], OFF);
  });
}

scenario(
  'a package.json with a byte-order mark',
  {
    'package.json': '\ufeff{ "expropriate": { "unmarked": "all", "prefix": "_" } }',
    'm.cjs': 'const a = 1;',
  },
  `equal(require('./m.cjs')._a, 1);`,
);

test('the nearest package.json that has the key counts, and globs are relative to it', () => {
  const project = createProject({
    'package.json': {
      expropriate: { unmarked: 'all', include: ['app/src/**/*.{cjs,mjs}'], exclude: ['**/skip.*'] },
    },
    'app/package.json': { devDependencies: { expropriate: '*' } },
    'app/src/m.mjs': 'const a = 1;',
    'app/src/skip.mjs': 'const a = 1;',
    'app/check.mjs': script(
      `equal((await import('./src/m.mjs')).a, 1); equal((await import('./src/skip.mjs')).a, undefined);`,
    ),
  });
  assertFinished(project.pass([...HOOK, 'check.mjs'], {}, { cwd: project.at('app') }));
});
