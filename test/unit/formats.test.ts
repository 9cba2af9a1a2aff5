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
