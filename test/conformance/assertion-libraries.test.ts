// An unknown name throws, and yet any library may try names on a handle to compare or print it.
import { join } from 'node:path';
import { test } from 'node:test';
import { createProject, filesOf, HOOK, TOOL_NODE } from '../support/project';

const FOLDER = join(__dirname, 'assertion-libraries');

/** The packages with which each compares and prints. */
const LIBRARIES = {
  'node:assert': [],
  ava: ['concordance'],
  chai: ['chai'],
  expect: ['expect'],
  jasmine: ['jasmine-core'],
  should: ['should'],
  sinon: ['sinon'],
  tape: ['deep-equal', 'object-inspect'],
  unexpected: ['unexpected'],
  uvu: ['uvu'],
};

for (const [name, packages] of Object.entries(LIBRARIES)) {
  test(`${name} compares and prints a handle`, () => {
    const project = createProject(filesOf(FOLDER), packages);
    project.pass([...HOOK, 'compare.mjs', name], {}, { node: TOOL_NODE });
  });
}
