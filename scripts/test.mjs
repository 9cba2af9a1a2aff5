// Runs the suites in the named folders of test/. With --every-node, once for each Node in
// test/tools. The runner itself stays on this Node: the tests spawn the one under test.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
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

for (const node of nodes) {
  console.log(`# ${positionals.join(', ')} on ${String(spawnSync(node, ['-v']).stdout).trim()}`);
  const flags = ['--test', '--test-reporter=spec', `--test-concurrency=${availableParallelism()}`];
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', ...flags, ...files], {
    stdio: 'inherit',
    env: { ...process.env, NODE_UNDER_TEST: node },
  });
  if (status !== 0) process.exitCode = 1;
}
