import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bin, CLI, createProject, TOOL_NODE } from '../support/project';

const BODY = `test('rewire', () => { const m = rewire('./m.cjs'); const undo = m.__set__('limit', 2); expect([m.read(), m.__get__('limit')]).toEqual([2, 2]); undo(); expect(m.read()).toBe(1); });
  test('proxyquire', () => { expect(proxyquire('./m.cjs', { './dep.cjs': { value: 2 } }).dep()).toBe(2); });`;
const FILES = {
  'test/dep.cjs': 'exports.value = 1;',
  'test/m.cjs': `let limit = 1; exports.read = () => limit; exports.dep = () => require('./dep.cjs').value;`,
};

for (const hasPlugin of [false, true]) {
  for (const preload of [[], [CLI, 'run', 'node']]) {
    const title = `${hasPlugin ? 'with' : 'without'} the plugin, ${preload.length > 0 ? 'with' : 'without'} the preload`;
    test(`the drop-ins work in Jest, ${title}`, () => {
      const jest = { transform: hasPlugin ? { 'test.*js$': 'expropriate/jest' } : {} };
      const head = `const rewire = require('expropriate/rewire'), proxyquire = require('expropriate/proxyquire');`;
      const project = createProject({
        ...FILES,
        'package.json': { jest },
        'test/a.test.js': head + BODY,
      });
      assert.match(
        project.pass([...preload, bin('jest'), '-i'], {}, { node: TOOL_NODE }).stderr,
        /Tests: +2 passed/,
      );
    });
    test(`the drop-ins work in Vitest, ${title}`, () => {
      const head = `import { expect, test } from 'vitest'; import rewire from 'expropriate/rewire'; import proxyquire from 'expropriate/proxyquire';`;
      const config = `import plugin from 'expropriate/vite'; export default { plugins: [${hasPlugin ? 'plugin()' : ''}] };`;
      const project = createProject(
        { ...FILES, 'vitest.config.mjs': config, 'test/a.test.mjs': head + BODY },
        ['vitest'],
      );
      assert.match(
        project.pass([...preload, bin('vitest'), 'run'], {}, { node: TOOL_NODE }).stdout,
        /Tests +2 passed/,
      );
    });
  }
}
