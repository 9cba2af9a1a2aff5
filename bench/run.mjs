// Usage: npm run bench [-- <case>…] [--node 24] [--write]. With --write it updates the figures in docs/.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, type } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { CASES } from './cases.mjs';
import { chart, table } from './report.mjs';
import { createWorkspace, ROOT, TOOLS } from './workspace.mjs';

const { values, positionals } = parseArgs({
  options: { write: { type: 'boolean' }, node: { type: 'string' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !(name in CASES));
if (unknown || (values.write && (positionals.length > 0 || values.node))) {
  throw new Error(`The cases are ${Object.keys(CASES).join(', ')}, and --write needs them all.`);
}

const workspace = createWorkspace();
process.on('exit', () => workspace.remove());

const CACHEGRIND = [
  '--tool=cachegrind',
  '--cache-sim=no',
  '--cachegrind-out-file=/dev/null',
  '--smc-check=all-non-file',
];

/** With `--predictable`, V8 does all its work on one thread, and a count repeats. */
const underCachegrind = (node, args) => [
  'valgrind',
  [...CACHEGRIND, node, '--predictable', ...args],
];

function millionsOfInstructions(report) {
  const [, count] = /I\s+refs:\s+([\d,]+)/.exec(report);
  return Number(count.replaceAll(',', '')) / 1e6;
}

/** A program that prints nothing is timed as a whole process. One that fails ends the benchmark. */
function measure(node, { args, env = {}, options = {}, clear, cwd = '.', isCounted }) {
  workspace.setOptions(options);
  if (clear) workspace.remove(clear);
  const command = isCounted ? underCachegrind(node, args) : [node, args];
  const start = performance.now();
  const { error, status, stdout, stderr } = spawnSync(...command, {
    cwd: join(workspace.dir, cwd),
    env: { PATH: process.env.PATH, ...env },
    encoding: 'utf8',
  });
  const ms = performance.now() - start;
  if (error) {
    throw new Error(`${command[0]} could not be started. Is it installed?`, { cause: error });
  }
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stderr}`);
  if (isCounted) return { instructions: millionsOfInstructions(stderr) };
  const printed = /^\{.*\}$/m.exec(stdout);
  return printed ? JSON.parse(printed[0]) : { ms };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function runCase(node, { rounds, contenders, rows }) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  // The contenders take turns, so that a slow spell hits them all. The first round fills caches.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, contender] of Object.entries(contenders)) {
      const sample = measure(node, contender);
      if (round > 0) samples[name].push(sample);
    }
  }
  return rows.map((row) => {
    const { of, less = [], unit = 'ms', figure: key = unit } = row;
    const figure = (name) => (name ? median(samples[name].map((sample) => sample[key])) : 0);
    const [ours, theirs] = of.map((name, side) => figure(name) - figure(less[side]));
    return { ...row, unit, ours, theirs, ratio: ours / theirs };
  });
}

const results = (values.node ? [values.node] : ['20', '24']).map((major) => {
  const node = join(TOOLS, `node-${major}`, 'bin/node');
  const version = String(spawnSync(node, ['-p', 'process.versions.node']).stdout).trim();
  const rows = (positionals.length > 0 ? positionals : Object.keys(CASES)).flatMap((each) => {
    console.error(`Node ${version}: ${each}`);
    return runCase(node, CASES[each]);
  });
  return { version, rows };
});

const machine = `Measured on ${type()}, ${cpus()[0].model.trim()}, ${availableParallelism()} cores.`;
console.log(`${machine}\n\n${table(results, { withBounds: true })}`);

const rowsOf = (name) =>
  results.map(({ version, rows }) => ({
    version,
    rows: rows.filter(({ page = 'performance' }) => page === name),
  }));

async function writeFigures(name, text) {
  const filepath = join(ROOT, `docs/${name}.md`);
  const page = readFileSync(filepath, 'utf8').replace(
    /(?<=<!-- figures -->)[^]*(?=<!-- end -->)/,
    () => `\n\n${text}\n\n`,
  );
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
}

if (values.write) {
  await writeFigures('performance', `${machine}\n\n${table(rowsOf('performance'))}`);
  await writeFigures('limits', table(rowsOf('limits')));
  writeFileSync(join(ROOT, 'docs/performance.svg'), chart(rowsOf('performance')));
}
