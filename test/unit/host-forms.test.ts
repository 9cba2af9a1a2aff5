// Forms that only some hosts, systems or releases of Node produce.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { toPath } from '../../src/config/paths';
import { markerOf } from '../../src/coverage/marker';
import { mendOffsets } from '../../src/hosts/node/coverage/mend-report';
import { isRequire } from '../../src/hosts/node/hooks/esm/chain';
import { onDriveOf, withOtherDriveCase } from '../../src/hosts/node/urls';
import { putStubsBack, setAdditionsAside, snapshotOf } from '../../src/isolation/stubs';
import { mapForReporter } from '../../src/hosts/jest/reporter-map';

/** Gives a property another value until the test ends. */
function override(t, holder, name, value) {
  const descriptor = Object.getOwnPropertyDescriptor(holder, name);
  Object.defineProperty(holder, name, { value, configurable: true });
  t.after(() => Object.defineProperty(holder, name, descriptor));
}

function probeAgain() {
  const file = require.resolve('../../src/hosts/node/capabilities');
  delete require.cache[file];
  return require(file);
}

for (const [version, isSound] of [
  ['22.22.2', false],
  ['22.22.3', true],
  ['24.11.0', false],
  ['24.11.1', true],
]) {
  test(`the synchronous hooks of Node ${version} are ${isSound ? 'sound' : 'not used'}`, (t) => {
    override(t, process.versions, 'node', version);
    assert.equal(probeAgain().capabilities.soundSyncHooks, isSound);
  });
}

test('without the list of loaded builtins, none counts as loaded', (t) => {
  assert.equal(probeAgain().builtinWith(require('node:fs')), 'node:fs');
  override(t, process, 'moduleLoadList', undefined);
  assert.equal(probeAgain().builtinWith(require('node:fs')), undefined);
});

test('the conditions of a hook may be a Set, or absent', () => {
  assert.equal(isRequire({ conditions: new Set(['node', 'require']) }), true);
  assert.equal(isRequire({}), false);
});

test("tsx's data: URL names its file", () => {
  assert.equal(toPath('data:text/javascript,1?filePath=%2Fsrc%2Fa%20b.ts'), '/src/a b.ts');
});

test('a drive letter is tried in both cases, and another drive is left alone', (t) => {
  override(t, path, 'sep', '\\');
  assert.deepEqual(withOtherDriveCase(['c:\\a.js']), ['c:\\a.js', 'C:\\a.js']);
  assert.equal(onDriveOf('c:\\a.js', 'D:\\b.js'), 'D:\\b.js');
});

test("a snapshot passes over what a runner's stand-in lacks", () => {
  const holder = { present() {} };
  const { keys } = snapshotOf([{ holder: undefined }, { holder, keys: ['present', 'absent'] }]);
  assert.deepEqual(keys, ['present']);
});

test('only the own additions of a prototype are taken off it', () => {
  const prototype = Object.assign(Object.create({ inherited: 1 }), { added: 2 });
  const stubs = setAdditionsAside(prototype);
  assert.deepEqual([prototype.inherited, prototype.added], [1, undefined]);
  putStubsBack(stubs);
  assert.equal(prototype.added, 2);
});

test("a comment's line is mapped after lines that have no mappings, unless nothing is mapped", () => {
  const map = (mappings) => ({ version: 3, sources: ['m.js'], names: [], mappings });
  assert.equal(mapForReporter(map('AACA'), 'a\nb').mappings, 'AACA,CAAC;;AAAD');
  assert.equal(mapForReporter(map(''), 'a\nb').mappings, '');
});

test('a range that ends inside our text ends where the original did, with no source map at hand', () => {
  // At offset 10, 2 characters became 12. The script is 100 longer than the shared instance.
  const shifts = [{ start: 10, removed: 2, added: 12 }];
  const layout = {
    isRunnersCopy: false,
    surplus: 100,
    shifts,
    addedStatics: [],
    tailStart: 50,
    bodyEnd: 50,
  };
  const functionName = /function (\S+)\(/.exec(markerOf(layout))[1];
  const range = (startOffset, endOffset, count) => ({ startOffset, endOffset, count });
  const script = {
    url: 'file:///m.js?expropriate-replace=1',
    functions: [
      { functionName: '', ranges: [range(0, 300, 1), range(5, 15, 0), range(30, 300, 0)] },
      { functionName, ranges: [range(90, 99, 0)] },
    ],
  };
  mendOffsets({ result: [script] });
  assert.deepEqual(script.functions, [
    { functionName: '', ranges: [range(0, 200, 1), range(5, 12, 0), range(20, 200, 0)] },
  ]);
});
