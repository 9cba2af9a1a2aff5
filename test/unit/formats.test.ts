import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatOf } from '../../src/pipeline/formats';
import { createProject } from '../support/project';

test("a tool's setting of type commonjs does not hide the package's own type", () => {
  const project = createProject({
    'package.json': { swc: { module: { type: 'commonjs' } }, type: 'module' },
  });
  assert.equal(formatOf(project.at('m.js')), 'module');
});

for (const [name, files, format] of [
  ['a nested key', { 'package.json': { config: { type: 'module' } } }, undefined],
  ['a key with an escape', { 'package.json': '{ "t\\u0079pe": "module" }' }, 'module'],
  ['a key that is repeated', { 'package.json': '{ "type": "module", "type": "" }' }, undefined],
  ['a package.json that is broken', { 'package.json': '{ "type": "module"' }, undefined],
]) {
  test(`the type of a package is read as JSON: ${name}`, () => {
    assert.equal(formatOf(createProject(files).at('m.js')), format);
  });
}

test("a project's type does not reach into node_modules", () => {
  const project = createProject({ 'package.json': { type: 'module' } });
  assert.equal(formatOf(project.at('node_modules/bare/index.js')), undefined);
});
