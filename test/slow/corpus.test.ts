// The transform on code that we did not write: test262's parser tests, and installed packages.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, ROOT, TOOL_NODE } from '../support/project';

for (const [corpus, least] of [
  ['test262', 1900],
  ['packages', 5000],
]) {
  for (const mode of ['default', 'intrusive']) {
    test(`${corpus}, ${mode} mode`, (t) => {
      const args = [
        '--experimental-vm-modules',
        '--no-warnings',
        `${ROOT}/test/support/check-corpus.mjs`,
        corpus,
        mode,
      ];
      const { checked, skipped, failures } = JSON.parse(
        createProject({}).pass(args, {}, { node: TOOL_NODE, timeout: 900_000 }).stdout,
      );
      t.diagnostic(`${checked} checked; skipped: ${JSON.stringify(skipped)}`);
      assert.deepEqual(failures, []);
      assert.ok(checked >= least, `only ${checked} files`);
    });
  }
}
