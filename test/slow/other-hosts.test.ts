import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { CLI, createProject, HOOK, OFF, ROOT, TOOLS } from '../support/project';
import { OFFLINE } from '../support/runtimes';
import { scenario } from '../support/scenario';

const REGISTER = join(ROOT, 'register.cjs');

const MAIN = { 'main.cjs': 'const a = [1]; console.log(String(a));' };
const oneWarning = (name) =>
  new RegExp(`^expropriate: warning EXPROPRIATE_UNSUPPORTED_HOST: .* this is ${name}.*\\n$`);

for (const [name, binary, args, env] of [
  ['18.', 'old-node/bin/node', [], { NODE_OPTIONS: `--require ${REGISTER}` }],
  ['Bun 1.4', 'old-bun/bin/bun', ['--preload', REGISTER], OFFLINE],
  ['Deno 2.8', 'old-deno/deno', ['run', '-A', '--preload', REGISTER], OFFLINE],
]) {
  test(`${name} gets one warning, and the program runs untouched`, () => {
    const project = createProject(MAIN);
    const { stdout, stderr } = project.pass([...args, 'main.cjs'], env, {
      node: join(TOOLS, binary),
    });
    assert.equal(stdout, '1\n');
    assert.match(stderr, oneWarning(name));

    const notOn = { ...env, EXPROPRIATE_ENABLE: '1' };
    const quiet = project.pass([...args, 'main.cjs'], notOn, { node: join(TOOLS, binary) });
    assert.equal(quiet.stderr, '');
  });
}

for (const [name, binary, args] of [
  ['18.', 'old-node/bin/node', []],
  ['Bun 1.4', 'old-bun/bin/bun', []],
  ['Deno 2.8', 'old-deno/deno', ['run', '-A']],
  // It takes no preload from NODE_OPTIONS.
  ['Deno 2.5', 'oldest-deno/deno', ['run', '-A']],
]) {
  test(`under expropriate run, ${name} gets one warning too`, () => {
    const command = [CLI, 'run', join(TOOLS, binary), ...args, 'main.cjs'];
    const { stdout, stderr } = createProject(MAIN).pass(command, { ...OFF, ...OFFLINE });
    assert.equal(stdout, '1\n');
    assert.match(stderr, oneWarning(name));
  });
}

scenario(
  'under mock-fs a file is still reached, and nothing of ours lands in the mocked folder',
  {
    'm.cjs': '// @expropriate intrusive\nconst hidden = Math.abs(1);',
    'package.json': { expropriate: { exclude: ['check.cjs'] } },
  },
  `const mockFs = require('mock-fs'), file = require.resolve('./m.cjs');
  mockFs({ [file]: mockFs.load(file) });
  const m = require(file), listed = require('node:fs').readdirSync(__dirname); mockFs.restore();
  deepEqual([expropriate(m).hidden, listed], [1, ['m.cjs']]);`,
  { format: 'commonjs', packages: ['mock-fs'], flags: ['--no-warnings', ...HOOK] },
);

scenario(
  'beside testdouble, a required ES module runs once',
  {
    'm.mjs': 'globalThis.runs = (globalThis.runs ?? 0) + 1; const hidden = 1; export {};',
    'other.mjs': 'export const y = 1;',
  },
  `await require('testdouble').replaceEsm('./other.mjs', { y: 3 }); equal(expropriate(require('./m.mjs')).hidden, 1); equal(runs, 1);`,
  { format: 'commonjs', packages: ['testdouble'], flags: ['--no-warnings', ...HOOK] },
);

scenario(
  'a test that pretends to be in Bun and Deno is still served as in Node',
  { 'm.cjs': `exports.host = () => require('node:os').hostname();` },
  `Object.assign(process.versions, { bun: '1.5.0', deno: '2.9.0' }); globalThis.Deno = { permissions: {} };
  equal(loadSync('./m.cjs', { mocks: { 'node:os': { hostname: () => 'fake' } } }).host(), 'fake');
  throws(() => expropriate({}), /not a module's namespace/);`,
  { format: 'commonjs' },
);
