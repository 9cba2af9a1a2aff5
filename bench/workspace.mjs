// Lays out the temporary project in which the benchmark's programs run.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RUNNER_COPIES } from './runner-copies.mjs';
import { FUNCTIONS, times } from './sources.mjs';
import { SUITES } from './suite.mjs';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const TOOLS = join(ROOT, 'test/tools/node_modules');
const OWN = join(ROOT, 'node_modules');
const PEERS = [
  'vitest',
  'jest',
  'proxyquire',
  'rewire',
  'esmock',
  'testdouble',
  '@babel/register',
  '@babel/core',
  'babel-plugin-rewire',
];

function generated() {
  const esm = `import { query } from './db.mjs';\n${FUNCTIONS}\nexport const run = () => query();\n`;
  const files = {
    ...SUITES,
    ...RUNNER_COPIES,
    'db.cjs': `exports.query = () => 'real';`,
    'db.mjs': `export const query = () => 'real';`,
    'subject.cjs': `const { query } = require('./db.cjs');\n${FUNCTIONS}\nexports.run = () => query();\n`,
    'subject.mjs': esm,
    'intrusive.mjs': `// @expropriate intrusive\n${esm}`,
  };
  for (let n = 0; n < 3000; n++) {
    files[`many/m${n}.js`] = `const n = 1; // ${n}\n${FUNCTIONS}\nexports.n = n;`;
  }
  for (const count of [300, 3000]) {
    files[`modules-${count}.cjs`] =
      `exports.total = 0;\n${times(count, (n) => `exports.total += require('./many/m${n}.js').n;`)}`;
  }
  for (const count of [1000, 10_000]) {
    files[`bindings-${count}.cjs`] =
      `${times(count, (n) => `const v${n} = ${n + 1};`)}\nexports.total = v${count - 1};`;
  }
  return files;
}

export function createWorkspace() {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'expropriate-bench-')));
  const at = (name) => (
    fs.mkdirSync(dirname(join(dir, name)), { recursive: true }),
    join(dir, name)
  );
  for (const [from, to] of [
    [join(ROOT, 'bench/programs'), '.'],
    [join(ROOT, 'bench/hooks'), 'node_modules/floors'],
    // Out of node_modules, so that every hook takes them for project code.
    [join(OWN, 'lodash-es'), 'lodash-es'],
    [join(OWN, 'rxjs/dist/cjs'), 'rxjs'],
    [join(OWN, 'rxjs/src'), 'rxjs-sources'],
    [join(OWN, 'acorn/dist/acorn.mjs'), 'acorn.mjs'],
    // A copy and not a link, as it is for a user: other hooks leave node_modules alone.
    ...['dist', 'register.cjs', 'loader.mjs', 'package.json'].map((name) => [
      join(ROOT, name),
      `node_modules/expropriate/${name}`,
    ]),
  ]) {
    fs.cpSync(from, at(to), { recursive: true });
  }
  const { dependencies } = JSON.parse(fs.readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const name of [...Object.keys(dependencies), 'pirates', 'tslib', 'tsx', 'typescript']) {
    fs.symlinkSync(join(OWN, name), at(`node_modules/${name}`), 'junction');
  }
  for (const name of PEERS) {
    fs.symlinkSync(join(TOOLS, name), at(`node_modules/${name}`), 'junction');
  }
  for (const [name, text] of Object.entries(generated())) fs.writeFileSync(at(name), text);

  return {
    dir,
    setOptions: (expropriate) =>
      fs.writeFileSync(at('package.json'), JSON.stringify({ expropriate })),
    remove: (name = '.') => fs.rmSync(join(dir, name), { recursive: true, force: true }),
  };
}
