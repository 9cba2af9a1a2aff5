// The transform on code that we did not write: test262's parser tests, and installed packages.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { createProject, installed, ROOT, TOOL_NODE } from '../support/project';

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

test("TypeScript before a compiler: rxjs's sources and ours compile in both modes", () => {
  const { addAccessors } = require('../../dist/transform');
  const files = [join(installed('rxjs'), 'src'), join(ROOT, 'src')].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => join(folder, name)),
  );
  assert.ok(files.length > 300);
  for (const file of files) {
    for (const intrusive of [false, true]) {
      const { code, skipped } = addAccessors({
        file,
        code: readFileSync(file, 'utf8'),
        dialect: { typescript: true },
        intrusive,
      });
      assert.equal(skipped, undefined, file);
      transformSync(code, { loader: 'ts', sourcefile: file });
    }
  }
});
