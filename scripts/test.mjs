// Runs the suites in the named folders of test/. With --every-node, once for each Node in
// test/tools. The runner itself stays on this Node: the tests spawn the one under test.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  options: { 'every-node': { type: 'boolean' } },
  allowPositionals: true,
});

const files = positionals.flatMap((folder) =>
  readdirSync(join('test', folder))
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => join('test', folder, name)),
);

const tools = join(process.cwd(), 'test', 'tools', 'node_modules');
const nodes = values['every-node']
  ? readdirSync(tools)
      .filter((name) => /^node-\d/.test(name))
      .map((name) => join(tools, name, 'bin', 'node'))
  : [process.env.NODE_UNDER_TEST ?? process.execPath];

/** These test what does not differ by Node, so the matrix runs them on one. */
const SAME_EVERYWHERE =
  /[\\/](cache|drop-in-oracle|options|real-code|real-packages|values|command|plugins)\.test/;

/**
 * These two use the hooks thread, as node-20 does, which runs all that is listed here. So each leaves out
 * the files that never meet what sets it apart.
 */
const LEFT_TO_NODE_20 = {
  // It differs in how `require` loads an ES module. These pass with --no-experimental-require-module.
  'node-20-first': [
    'before-the-body',
    'cli',
    'code-cache',
    'intrusive',
    'load',
    'messages',
    'mock-effect',
    'mock-graphs',
    'mock-lifetime',
    'mock-sequences',
    'stubbed-builtins',
    'warm',
  ],
  // Its loaders are newer, so it keeps the tests of loading. Its V8 is that of node-22.
  'node-22-early': ['cli', 'code-cache', 'intrusive', 'messages', 'mock-effect', 'mock-lifetime'],
};

function isInMatrix(file, node, version) {
  const [name, isEndToEnd] = [basename(join(node, '../..')), file.includes('e2e')];
  // `npm test` has run these.
  if (isEndToEnd && version === process.version) return false;
  if (SAME_EVERYWHERE.test(file)) return name === 'node-24';
  if (LEFT_TO_NODE_20[name]?.includes(basename(file, '.test.ts'))) return false;
  // An early release of a line, such as node-22-early, differs in its loaders and not in its tools.
  return isEndToEnd || file.includes('edges') || /^node-\d+$/.test(name);
}

for (const node of nodes) {
  const version = String(spawnSync(node, ['-v']).stdout).trim();
  const chosen = files.filter((file) => !values['every-node'] || isInMatrix(file, node, version));
  if (chosen.length === 0) continue;
  console.log(`# ${positionals.join(', ')} on ${version}`);
  const flags = ['--test', '--test-reporter=spec', `--test-concurrency=${availableParallelism()}`];
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', ...flags, ...chosen], {
    stdio: 'inherit',
    env: { ...process.env, NODE_UNDER_TEST: node },
  });
  if (status !== 0) process.exitCode = 1;
}
