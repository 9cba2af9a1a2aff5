// The transform on sources that we did not write, as npm packages ship them before any compiler.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { requestFor } from '../../src/cli/inspect';
import { installed, ROOT, SOURCES, TOOLS } from '../support/project';
import { syntaxErrorsIn, valueBindings } from '../support/typescript-bindings';

const { addAccessors } = require('../../dist/transform');

const COMPILED_HERE = [join(installed('rxjs'), 'src'), join(ROOT, 'src')];

const ALL = [SOURCES, ...COMPILED_HERE]
  .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
  .filter((entry) => entry.isFile())
  .map(({ parentPath, name }) => join(parentPath, name));

/** It gives the listed names. Intrusive mode reads every statement, so that must succeed too. */
function read(file, check = () => {}) {
  const request = requestFor(file);
  const [plain, intrusive] = [false, true].map((each) =>
    addAccessors({ ...request, intrusive: each }),
  );
  for (const { skipped, lacksParser, code } of [plain, intrusive]) {
    assert.equal(skipped, undefined);
    assert.ok(!lacksParser, 'a parser was missing');
    check(code);
  }
  return plain.bindings.map(({ name }) => name).sort();
}

function corpus(title, isOfKind, least, check) {
  test(title, (t) => {
    const files = ALL.filter(isOfKind);
    const failures = files.flatMap((file) => {
      try {
        check(file, readFileSync(file, 'utf8'));
        return [];
      } catch (error) {
        return `${file}: ${error.message.slice(0, 400)}`;
      }
    });
    t.diagnostic(`${files.length} files`);
    assert.equal(failures.slice(0, 20).join('\n'), '');
    assert.ok(files.length >= least, `only ${files.length} files`);
  });
}

for (const [extension, least] of [
  ['ts', 2000],
  ['tsx', 300],
]) {
  const isSource = (file) => file.endsWith(`.${extension}`) && !/\.d\.(\w+\.)?ts$/.test(file);
  corpus(`.${extension}: the bindings are TypeScript's`, isSource, least, (file, text) => {
    const listed = read(file, (code) => assert.deepEqual(syntaxErrorsIn(code, file), []));
    assert.deepEqual(listed, valueBindings(text, file));
  });
}

const isCompiledHere = (file) =>
  file.endsWith('.ts') && COMPILED_HERE.some((folder) => file.startsWith(folder));

// A compiler also refuses what only looks right, such as a name that is declared twice.
corpus("rxjs's sources and ours compile in both modes", isCompiledHere, 301, (file) => {
  read(file, (code) => transformSync(code, { loader: 'ts', sourcefile: file }));
});

const babel = require(join(TOOLS, '@babel/core'));
const fromSources = createRequire(join(SOURCES, 'react-native/package.json'));

/** What stands at the top level once React Native's compiler has taken the types away. */
function flowBindings(text, filename) {
  const plugins = [
    'babel-plugin-syntax-hermes-parser',
    'babel-plugin-transform-flow-enums',
    '@babel/plugin-transform-flow-strip-types',
  ].map(fromSources);
  // For an older React, it would wrap each component that takes a ref.
  const parserOpts = { reactRuntimeTarget: '19' };
  const options = { filename, babelrc: false, configFile: false, code: false, ast: true };
  const { ast } = babel.transformSync(text, { ...options, plugins, parserOpts });
  const statements = ast.program.body.map((node) => node.declaration ?? node);
  const declares = (node) =>
    babel.types.isDeclaration(node) && node.type !== 'ExportNamedDeclaration';
  const names = statements
    .filter(declares)
    .flatMap((node) =>
      node.id ? node.id.name : Object.keys(babel.types.getBindingIdentifiers(node)),
    );
  return [...new Set(names)].sort();
}

const isFlow = (file) =>
  /[\\/]@?react-native[\\/].*\.js$/.test(file.slice(SOURCES.length)) &&
  /^\s*(?:\*|\/\/|\/\*+)\s*@flow\b/m.test(readFileSync(file, 'utf8'));

corpus("Flow: the bindings are those of React Native's compiler", isFlow, 600, (file, text) => {
  assert.deepEqual(read(file), flowBindings(text, file));
});

for (const extension of ['vue', 'svelte']) {
  const isComponent = (file) => file.endsWith(`.${extension}`);
  corpus(`.${extension}: each is read, and alike with no framework`, isComponent, 600, (file) => {
    const listed = read(file);
    const guessed = addAccessors({ ...requestFor(file), findPackage: undefined });
    if (guessed.skipped) assert.match(guessed.skipped, /is not installed/);
    else assert.deepEqual(guessed.bindings.map(({ name }) => name).sort(), listed);
  });
}
