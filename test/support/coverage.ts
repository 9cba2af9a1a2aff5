// Runs a test file under a coverage tool, and gives the figures of the files named `m.*`.
import assert from 'node:assert/strict';
import { bin, NODE } from './project';

/** One entry for each record of an lcov report, so that a file in two rows shows twice. */
export function readLcov(text, wanted = /(?:^|\/)m\.\w+/) {
  const records = text
    .split('end_of_record')
    .filter((record) => wanted.test(/^SF:(.*)/m.exec(record)?.[1] ?? ''));
  assert.ok(records.length > 0, `no file is in the report:\n${text}`);
  return records.map((record) => {
    const field = (name) => new RegExp(`^${name}:(.*)`, 'm').exec(record)[1];
    // Bun measures no branches.
    const hasBranches = /^BRF:/m.test(record);
    return {
      file: field('SF'),
      lines: `${field('LH')}/${field('LF')}`,
      functions: `${field('FNH')}/${field('FNF')}`,
      branches: hasBranches ? `${field('BRH')}/${field('BRF')}` : undefined,
      uncovered: [...record.matchAll(/^DA:(\d+),0/gm)].map(([, line]) => Number(line)),
    };
  });
}

const istanbulStyle = (tool) => (project, flags, files, env) => {
  const { stdout, stderr } = project.pass(
    [bin(tool), '--reporter=text-lcov', NODE, ...flags, ...files],
    env,
  );
  return { rows: readLcov(stdout), stderr };
};

export const REPORTERS = {
  c8: istanbulStyle('c8'),
  nyc: istanbulStyle('nyc'),
  node(project, flags, files, env) {
    const reporters = [
      '--test-reporter=lcov',
      '--test-reporter-destination=lcov.info',
      '--test-reporter=tap',
      '--test-reporter-destination=stdout',
    ];
    const { stdout } = project.pass(
      [...flags, '--test', '--experimental-test-coverage', ...reporters, ...files],
      env,
    );
    return {
      rows: readLcov(project.read('lcov.info')),
      stderr: stdout.match(/expropriate: .*|"error".*/g)?.join('\n') ?? '',
    };
  },
};
