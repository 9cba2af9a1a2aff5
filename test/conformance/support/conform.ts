// The tests of one set-up: each behaviour's outcome, the warnings, and the README's row.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { EXCEPTIONS, WARNINGS } from '../expected';
import { groupsOf, layOut } from './lay-out';
import { rowFor, rowOfResults } from './readme';
import { runHost } from './run';

function checkOutcomes(setUp, results) {
  const exceptions = EXCEPTIONS.filter(({ where }) => where(setUp));
  const problems = results.flatMap(({ name, outcome, message, stack }) => {
    const exception = exceptions.find(({ behaviour }) => behaviour.test(name));
    const expected = exception?.code ?? 'passes';
    const saysWhy = !exception || exception.message.test(message);
    return outcome === expected && saysWhy
      ? []
      : `${name}\n  ${outcome}, not ${expected}: ${stack}`;
  });
  assert.ok(problems.length === 0, problems.join('\n'));

  const unused = exceptions.filter(
    ({ behaviour }) => !results.some(({ name }) => behaviour.test(name)),
  );
  assert.deepEqual(unused, []);
}

function checkRun(setUp, { results, warnings }) {
  checkOutcomes(setUp, results);
  assert.deepEqual(
    warnings,
    groupsOf(setUp)
      .flatMap((group) => WARNINGS[group] ?? [])
      .sort(),
  );
}

export function conform(setUp) {
  test(setUp.name, { skip: setUp.skip }, (t) => {
    const project = layOut(setUp);
    const cold = runHost(setUp, project);
    checkRun(setUp, cold);
    if (setUp.keepsCache) checkRun(setUp, runHost(setUp, project));

    // The table speaks of ES imports, which CommonJS sources do not have.
    if (setUp.sources !== 'commonjs') {
      assert.deepEqual(rowFor(setUp.row), rowOfResults(cold.results));
    }

    const passed = cold.results.filter(({ outcome }) => outcome === 'passes').length;
    t.diagnostic(`${passed} pass, ${cold.results.length - passed} are refused`);
  });
}
