// The tests of one set-up: each behaviour's outcome, the warnings, and the README's row.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { EXCEPTIONS, WARNINGS } from '../expected';
import { groupsOf, layOut } from './lay-out';
import { rowFor, rowOfResults } from './readme';
import { runHost, warningsIn } from './run';

const exceptionsOf = (setUp) => EXCEPTIONS.filter(({ where }) => where(setUp));

function wrongOutcomes(setUp, results) {
  const exceptions = exceptionsOf(setUp);
  const wrong = results.flatMap(({ name, outcome, message, stack }) => {
    const exception = exceptions.find(({ behaviour }) => behaviour.test(name));
    const expected = exception?.code ?? 'passes';
    const saysWhy = !exception || exception.message.test(message);
    return new RegExp(`^(?:${expected.source ?? expected})$`).test(outcome) && saysWhy
      ? []
      : `${name}\n  ${outcome}, not ${expected}: ${stack}`;
  });
  const unused = exceptions.filter(
    ({ behaviour }) => !results.some(({ name }) => behaviour.test(name)),
  );
  return [...wrong, ...unused.map(({ behaviour }) => `no behaviour matches ${behaviour}`)];
}

/** Each warning is one that a behaviour awaits, or one that expected.ts lists for the fixtures. */
function wrongWarnings(setUp, { results, output }) {
  const lines = new Set<string>(output.match(/warning EXPROPRIATE_.*/g));
  const problems = [];
  for (const { name, warns } of results) {
    for (const pattern of warns) {
      const line = [...lines].find((each) => new RegExp(pattern).test(each));
      if (!lines.delete(line)) problems.push(`${name}\n  no warning matches /${pattern}/`);
    }
  }

  const listed = groupsOf(setUp).flatMap((group) => WARNINGS[group] ?? []);
  const given = warningsIn([...lines].join('\n'));
  const absent = listed.filter((warning) => !given.includes(warning));
  const stray = [...lines].filter((line) => !listed.includes(warningsIn(line)[0]));
  return [
    ...problems,
    ...absent.map((warning) => `no warning is ${warning}`),
    ...stray.map((line) => `nothing awaits the ${line}`),
  ];
}

export const problemsOf = (setUp, run) => [
  ...wrongOutcomes(setUp, run.results),
  ...wrongWarnings(setUp, run),
];

function checkRun(setUp, run) {
  const problems = problemsOf(setUp, run);
  assert.ok(problems.length === 0, problems.join('\n'));
}

/** The README's table does not speak of the rare cases. */
function withoutRareCases(setUp, results) {
  const rare = exceptionsOf(setUp).filter(({ isRare }) => isRare);
  return results.filter(({ name }) => !rare.some(({ behaviour }) => behaviour.test(name)));
}

export function conform(setUp) {
  test(setUp.name, { skip: setUp.skip }, (t) => {
    const project = layOut(setUp);
    const cold = runHost(setUp, project);
    checkRun(setUp, cold);
    if (setUp.keepsCache) checkRun(setUp, runHost(setUp, project));

    // The table speaks of ES imports, which CommonJS sources do not have.
    if (setUp.sources !== 'commonjs') {
      assert.deepEqual(rowFor(setUp.row), rowOfResults(withoutRareCases(setUp, cold.results)));
    }

    const passed = cold.results.filter(({ outcome }) => outcome === 'passes').length;
    t.diagnostic(`${passed} pass, ${cold.results.length - passed} are refused`);
  });
}
