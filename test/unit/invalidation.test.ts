import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { test } from 'node:test';
import { createInvalidation } from '../../src/hosts/vite/invalidation';
import { createProject } from '../support/project';

test('options that are reported halfway through a save are read later, and not as empty', () => {
  const file = createProject({ 'package.json': '' }).at('package.json');
  const calls = [];
  const note = (name) => () => void calls.push(name);
  const watcher = Object.assign(new EventEmitter(), { add() {} });

  const options = { file: () => file, reread: note('reread'), forget: note('forget') };
  const moduleGraph = { invalidateAll: note('invalidate') };
  createInvalidation(options).configureServer({ watcher, moduleGraph });
  watcher.emit('change', file);
  assert.deepEqual(calls, ['forget', 'invalidate']);
});
