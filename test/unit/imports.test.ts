import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { ESLint } from 'eslint';

const eslint = new ESLint({ cwd: join(__dirname, '../..') });

async function brokenRules(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${file}` });
  return messages.map(({ ruleId }) => ruleId);
}

const DIRECTION = 'imports/direction';
const SYNTAX = 'no-restricted-syntax';

for (const [file, code, rule] of [
  ['mocks/index.ts', `import '../hosts/node/urls';`, DIRECTION],
  ['pipeline/project.ts', `require('../mocks/modules');`, DIRECTION],
  ['isolation/levels.ts', `import '../config/log';`, DIRECTION],
  ['hosts/vite/index.ts', `import '../node/urls';`, DIRECTION],
  ['hosts/node/urls.ts', `import '../runners';`, DIRECTION],
  ['hosts/plugin/types.ts', `import '../jest/runner';`, DIRECTION],
  ['cli/repl.ts', `import '../index';`, DIRECTION],
  ['errors.ts', `import './config/log';`, DIRECTION],
  ['runtime/view.ts', `import 'node:fs';`, DIRECTION],
  ['runtime/view.ts', `import '../config/log';`, DIRECTION],
  ['transform/text.ts', `import '../runtime/nearest';`, DIRECTION],
  ['runtime/view.ts', `import './registry/layout';`, DIRECTION],
  ['hosts/node/hooks/guard.ts', `import '../thread/layout';`, DIRECTION],
  ['runtime/host.ts', `export type { Api } from './api';`, 'imports/no-circle'],
  ['transform/dialect.ts', `require('./parse');`, 'imports/no-circle'],
  ['runtime/view.ts', `export const is = '__vitest_worker__' in globalThis;`, SYNTAX],
  ['errors.ts', 'export const fix = `see jest.config.js`;', SYNTAX],
  ['mocks/index.ts', `void import('node:fs');`, SYNTAX],
  ['hosts/node/urls.ts', `void import('node:fs');`, SYNTAX],
]) {
  test(`the linter refuses ${code} in ${file}`, async () => {
    assert.ok((await brokenRules(file, code)).includes(rule));
  });
}

test('the linter lets a host import every floor below it', async () => {
  const code = `import '../../mocks/modules'; import '../../isolation'; import '../plugin/types';`;
  assert.deepEqual(await brokenRules('hosts/jest/config.ts', code), []);
});
