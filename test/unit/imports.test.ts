import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { ESLint } from 'eslint';

const cwd = join(__dirname, '../..');

for (const [file, code, rule] of [
  ['plugins/vite.ts', `import '../node/state';`, 'direction'],
  ['pipeline/cache.ts', `require('../node/paths');`, 'direction'],
  ['runtime/cells.ts', `import 'node:fs';`, 'direction'],
  ['transform/text.ts', `import '../runtime/nearest';`, 'direction'],
  ['runtime/types.ts', `export type { Api } from './api';`, 'no-circle'],
  ['transform/dialect.ts', `require('./parse');`, 'no-circle'],
]) {
  test(`the linter refuses ${code} in ${file}`, async () => {
    const [{ messages }] = await new ESLint({ cwd }).lintText(code, { filePath: `src/${file}` });
    assert.ok(
      messages.some(({ ruleId }) => ruleId === `imports/${rule}`),
      JSON.stringify(messages),
    );
  });
}
