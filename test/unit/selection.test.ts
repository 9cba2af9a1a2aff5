import assert from 'node:assert/strict';
import { posix, win32 } from 'node:path';
import { test } from 'node:test';
import { compileGlob, createSelection } from '../../src/config/selection';

const CASES = [
  [{}, 'src/a.js', true],
  [{}, '../sibling/a.js', true],
  [{}, 'node_modules/p/a.js', false],
  [{}, 'my_node_modules/a.js', true],
  [{ include: ['src'] }, 'src/deep/a.js', true],
  [{ include: ['.'] }, 'src/a.js', true],
  [{ include: ['.'] }, '../sibling/a.js', false],
  [{ include: ['src'] }, 'srcs/a.js', false],
  [{ include: ['./src/**/*.js'] }, 'src/.hidden/a.js', true],
  [{ include: ['src/[id]'] }, 'src/[id]/a.js', true],
  [{ include: ['**/*.js'] }, 'node_modules/p/a.js', false],
  [{ include: ['src/**', '!src/vendor/**'] }, 'src/vendor/a.js', false],
  [{ include: ['!src/vendor/**'] }, 'src/a.js', true],
  [{ include: [] }, 'src/a.js', false],
  [{ include: ['p'] }, 'node_modules/p/a.js', true],
  [{ include: ['p'] }, 'node_modules/p/node_modules/q/a.js', false],
  [{ include: ['@s/p/lib/*.js'] }, '../node_modules/@s/p/lib/a.js', true],
  [{ include: ['node_modules/p/**'] }, 'node_modules/.pnpm/p@1/node_modules/p/a.js', true],
  [{ include: ['p'], exclude: ['**/*.min.js'] }, 'node_modules/p/a.min.js', false],
  [{ exclude: ['**/generated/**'] }, '../lib/generated/a.js', false],
  [{ include: ['!**/generated/**'] }, '../lib/generated/a.js', false],
  [{ exclude: ['test'] }, 'test/a.js', false],
];

for (const [system, path, root] of [
  ['POSIX', posix, '/home/a (b)/app'],
  ['Windows', win32, 'C:\\Users\\a (b)\\app'],
  ['a project inside node_modules', posix, '/x/node_modules/app'],
]) {
  for (const [options, file, isOurs] of CASES) {
    test(`${system}: with ${JSON.stringify(options)}, ${file} is ${isOurs ? '' : 'not '}ours`, () => {
      const selection = createSelection({ root, options }, compileGlob, path);
      assert.equal(selection.whyExcluded(path.join(root, file)) === undefined, isOurs);
    });
  }
}

test('Windows: a drive letter in the other case, and another drive', () => {
  const { whyExcluded } = createSelection(
    { root: 'C:\\app', options: { include: ['src/**/*.js'] } },
    compileGlob,
    win32,
  );
  assert.equal(whyExcluded('c:\\app\\src\\a.js'), undefined);
  assert.match(whyExcluded('D:\\app\\src\\a.js'), /"include"/);
});
