// Runs the fixtures off and on under each of a set-up's coverage providers.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { relative } from 'node:path';
import { test } from 'node:test';
import { readLcov } from '../../support/coverage';
import { COVERAGE_EXCEPTIONS } from '../expected';
import { layOut, makesCopies } from './lay-out';
import { runHost } from './run';

const FIXTURE = /(?<!\/copies)\/fixtures\//;
const SUMMED = /\/summed-/;

/** lcov has no statements. Node's own reporter has neither them nor this file. */
function statementsIn(project, folder) {
  if (!fs.existsSync(project.at(folder, 'coverage-summary.json'))) return [];
  const summary = JSON.parse(project.read(`${folder}/coverage-summary.json`));
  return Object.entries(summary)
    .filter(([file]) => FIXTURE.test(file))
    .map(([file, { statements }]) => ({ file: relative(project.dir, file), statements }));
}

/** One line for each file and kind of figure, so that a failure shows just those that differ. */
const linesOf = ({ rows, statements }) =>
  [...rows, ...statements].map((row) => JSON.stringify(row));

function differences(off, on) {
  const [ofOff, ofOn] = [linesOf(off), linesOf(on)];
  const onlyOff = ofOff.filter((line) => !ofOn.includes(line)).map((line) => `off ${line}`);
  const onlyOn = ofOn.filter((line) => !ofOff.includes(line)).map((line) => `on  ${line}`);
  return [...onlyOff, ...onlyOn];
}

const exceptionsOf = (setUp) => COVERAGE_EXCEPTIONS.filter(({ where }) => where(setUp));

function withoutExceptions(rows, setUp) {
  return rows.flatMap((row) => {
    const exceptions = exceptionsOf(setUp).filter(({ file }) => file.test(row.file));
    if (exceptions.some(({ figure }) => figure === undefined)) return [];
    return { ...row, ...Object.fromEntries(exceptions.map(({ figure }) => [figure, undefined])) };
  });
}

/** Only the file's own functions count here, since a compiler adds a getter for each export. */
function summedIn(lcov) {
  const records = lcov.split('end_of_record').filter((record) => SUMMED.test(record));
  return records.map((record) => {
    const [{ file, lines, uncovered }] = readLcov(record, SUMMED);
    const lastCounts = [...record.matchAll(/^FNDA:(\d+),((?:by|with)\w+)/gm)].map(
      ([, count, name]) => [name, count],
    );
    const called = Object.entries(Object.fromEntries(lastCounts)).filter(
      ([, count]) => count !== '0',
    );
    const listsUncalled = lastCounts.some(([name, count]) => name === 'byNone' && count === '0');
    return {
      file,
      listsUncalled,
      figures: { lines, uncovered, called: called.map(([name]) => name).sort() },
    };
  });
}

function measure(setUp, project, provider, isOn) {
  const args = setUp.coverage[provider](setUp.args(project.entry));
  fs.rmSync(project.at('coverage'), { recursive: true, force: true });
  fs.mkdirSync(project.at('coverage'));
  const { results, warnings, output } = runHost(setUp, project, { args, isOn });
  // Some fixtures warn, which shows that they were transformed.
  assert.equal(warnings.length > 0, isOn);
  assert.deepEqual(
    results.filter(({ outcome }) => outcome !== 'passes'),
    [],
  );

  const { coverageFolder = 'coverage' } = setUp;
  const lcov = project.read(`${coverageFolder}/lcov.info`);
  const rows = withoutExceptions(readLcov(lcov, FIXTURE), setUp);
  const statements = withoutExceptions(statementsIn(project, coverageFolder), setUp);
  return { rows, statements, summed: summedIn(lcov), output };
}

/** The files whose work was shared among copies are covered as the one whose instance did it all. */
function assertSums(summed, setUp, provider) {
  const whole = summed.find(({ file }) => file.includes('summed-whole'));
  assert.equal(summed.length, 3);
  const hasGaps =
    provider === setUp.seesNoLines ? whole.listsUncalled : whole.figures.uncovered.length > 0;
  assert.ok(hasGaps, 'there are gaps to hide');
  assert.deepEqual(whole.figures.called, ['byFirst', 'bySecondAndThird', 'withGap']);
  const compared = withoutExceptions(summed, setUp);
  for (const { file, figures } of compared) assert.deepEqual(figures, whole.figures, file);
}

export function sameCoverage(setUp) {
  for (const provider of Object.keys(setUp.coverage ?? {})) {
    test(`${setUp.name}: ${provider} coverage is the same off and on`, { skip: setUp.skip }, () => {
      const project = layOut(setUp, { untouchedOnly: true });
      const off = measure(setUp, project, provider, false);
      assert.ok(off.rows.length > 15, 'the fixtures are measured');
      assert.ok(
        off.rows.some(({ uncovered }) => uncovered.length > 0),
        'there are gaps to hide',
      );

      const on = measure(setUp, project, provider, true);
      const different = differences(off, on);
      assert.ok(different.length === 0, `\n${different.join('\n')}`);
      assert.equal(on.rows.length, off.rows.length);
      if (makesCopies(setUp)) assertSums(on.summed, setUp, provider);

      const warnings = exceptionsOf(setUp).flatMap(({ warning }) => warning ?? []);
      for (const warning of warnings) assert.match(on.output, warning);
      assert.equal(on.output.includes('INEXACT_COVERAGE'), warnings.length > 0);
    });
  }
}
