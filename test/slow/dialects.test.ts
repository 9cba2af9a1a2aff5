// TSX, decorators and Flow in the runners, with the compilers that their users have.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { CLI, createProject, SOURCES } from '../support/project';
import { assertPassed, JEST_BASE, jestProject, vitestProject } from '../support/runners';

const PAGE = `import { List } from './list'; export const page = () => List({ items: [1, 2, 3] });`;
const CHECK = `import { expropriate, replace } from 'expropriate';
  import * as list from './list'; import { page } from './page';
  globalThis.h = (tag, props, child) => child;
  test('a private constant', () => {
    const undo = replace(list, { LIMIT: 1 });
    expect(page()).toBe(1);
    undo();
  });
  test('an export, as its importers see it', () => {
    replace(list, { List: () => 'fake' });
    expect(page()).toBe('fake');
  });`;

const TSX = {
  'list.tsx': `/** @jsxRuntime classic */ /** @jsx h */
    const LIMIT = 2;
    export const List = <T extends number>({ items }: { items: T[] }) => <b>{items.slice(0, LIMIT).length}</b>;`,
  'page.ts': PAGE,
  'a.test.ts': CHECK,
};

const jestConfig = (config) =>
  `module.exports = require('expropriate/jest').withExpropriate(${JSON.stringify({ ...JEST_BASE, ...config })});`;

test('a generic component in TSX, in Vitest', () => assertPassed(vitestProject(TSX).vitest(), 2));

test('a generic component in TSX, in ts-jest', () => {
  const compilerOptions = { jsx: 'react', target: 'es2022', isolatedModules: true };
  const files = {
    ...TSX,
    'tsconfig.json': { compilerOptions },
    'jest.config.js': jestConfig({ preset: 'ts-jest' }),
  };
  assertPassed(jestProject(files, ['ts-jest', 'typescript']).jest(), 2);
});

test('a decorated class stays the live default export, though its compiler exports a copy', () => {
  const project = vitestProject({
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
    'm.ts': `const sealed = (it: unknown) => it;
      @sealed export default class Service {}
      export const own = () => Service;`,
    'a.test.ts': `import { replace } from 'expropriate'; import * as m from './m';
      test.each(['default', 'Service'])('%s', (name) => {
        class Fake {}
        replace(m, { [name]: Fake });
        expect([m.default, m.own()]).toEqual([Fake, Fake]);
      });`,
  });
  assertPassed(project.vitest(), 2);
});

test("Flow that Babel's own parser lacks, with React Native's preset", () => {
  const project = jestProject({
    'list.js': `// @flow
      import type { Node } from 'react';
      type Keys<T> = { [K in keyof T]: T[K] extends number ? K : empty };
      const LIMIT = 2 as number;
      hook useShown<const T>(items: ReadonlyArray<T>): number { return items.slice(0, LIMIT).length; }
      export component List(items: ReadonlyArray<number>) renders Node { return useShown(items); }`,
    'page.js': PAGE,
    'a.test.js': `${CHECK}
      test('the names', () => expect(Object.keys(expropriate(list))).toEqual(['LIMIT', 'useShown', 'List']));`,
    '.babelrc': { presets: [['module:@react-native/babel-preset', { enableBabelRuntime: false }]] },
    'jest.config.js': jestConfig({}),
  });
  const preset = '@react-native/babel-preset';
  project.link(`node_modules/${preset}`, join(SOURCES, preset));
  assertPassed(project.jest(), 3);
});

test('a mistake in Flow is reported where it is, and not at the syntax that Babel lacks', () => {
  const project = createProject({ 'm.js': '// @flow\ncomponent A() {}\n\nconst a = 1 b;' });
  project.link('node_modules/hermes-parser', join(SOURCES, 'hermes-parser'));
  assert.match(project.run([CLI, 'list', 'm.js']).stderr, /could not read it: .* \(4:12\)/);
});
