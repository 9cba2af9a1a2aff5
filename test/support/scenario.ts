// A scenario is a few files and a script of assertions that runs under the hook.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK } from './project';

const API =
  'expropriate, replace, replaceImports, restoreAll, load, loadSync, mocksOf, mock, partial, auto, redirect, lazy, virtual, missing';

const HELPERS = `const { equal, deepEqual, notEqual, ok, throws, rejects, match } = assert;
const code = (name, message = /./) => ({ code: 'ERR_EXPROPRIATE_' + name, message });`;

const FINISHED = 'the script ran to its end';

/** The script may use the API, `assert`'s main functions, `code`, `require` and `await`. */
export function script(body, format = 'module') {
  return format === 'module'
    ? `import assert from 'node:assert/strict'; import { createRequire } from 'node:module';
import { ${API} } from 'expropriate'; const require = createRequire(import.meta.url); ${HELPERS}
${body}\n;console.log('${FINISHED}');`
    : `const assert = require('node:assert/strict'); const { ${API} } = require('expropriate'); ${HELPERS}
(async () => {${body}\n;console.log('${FINISHED}');})();`;
}

/** Each of `warnings` must match one line of stderr, and no other line may be there. */
export function assertFinished({ stdout, stderr }, warnings = []) {
  assert.ok(stdout.includes(FINISHED), stdout + stderr);
  const lines = stderr.split('\n').filter(Boolean);
  assert.equal(lines.length, warnings.length, stderr);
  for (const warning of warnings) {
    assert.ok(
      lines.some((line) => warning.test(line)),
      `${warning}\n${stderr}`,
    );
  }
}

export function scenario(name, files, body, settings = {}) {
  const { format = 'module', flags = HOOK, packages, env, warnings, skip, setUp } = settings;
  const entry = settings.entry ?? (format === 'module' ? 'check.mjs' : 'check.cjs');
  test(name, { skip }, () => {
    const project = createProject({ ...files, [entry]: script(body, format) }, packages);
    setUp?.(project);
    assertFinished(project.pass([...flags, entry], env), warnings);
  });
}

/** The two module systems, for cases that are written once. */
export const FORMATS = [
  {
    format: 'module',
    file: 'm.mjs',
    ext: 'mjs',
    exporting: (names) => `export { ${names} };`,
    importing: (names, from) => `import { ${names} } from '${from}';`,
    get: (file = './m.mjs') => `(await import(${JSON.stringify(file)}))`,
  },
  {
    format: 'commonjs',
    file: 'm.cjs',
    ext: 'cjs',
    exporting: (names) => `module.exports = { ${names} };`,
    importing: (names, from) => `const { ${names} } = require('${from}');`,
    get: (file = './m.cjs') => `require(${JSON.stringify(file)})`,
  },
];
