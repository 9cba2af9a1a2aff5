// The README's table of what works where, and what a run of the suite says that it should hold.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/project';

function rowsOfTable() {
  const readme = fs.readFileSync(join(ROOT, 'README.md'), 'utf8');
  const [section] = readme.split('## What works where\n')[1].split('\n## ');
  const lines = section.split('\n').filter((line) => line.startsWith('|'));
  return lines.map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
}

/** The cells of the one row whose first cell has this text. */
export function rowFor(host) {
  const rows = rowsOfTable().filter(([where]) => where.includes(host));
  assert.equal(rows.length, 1, `one row of the README must name ${host}`);
  return rows[0].slice(1);
}

export function rowOfResults(results) {
  const allPass = (pattern) => {
    const chosen = results.filter(({ name }) => pattern.test(name));
    assert.ok(chosen.length > 0, `no behaviour matches ${pattern}`);
    return chosen.every(({ outcome }) => outcome === 'passes');
  };
  const withMark = allPass(/^replaceImports: (?!it needs no mark)/);
  const withoutMark = allPass(/^replaceImports: /);
  return [
    allPass(/^(?:marks|handle): /) ? 'yes' : 'no',
    withoutMark ? 'yes' : withMark ? 'ES imports need a mark' : 'no',
    allPass(/^(?:load|mock): /) ? 'yes' : 'no',
  ];
}
