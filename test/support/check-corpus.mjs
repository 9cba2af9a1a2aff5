// Usage: node --experimental-vm-modules check-corpus.mjs <test262|packages> <default|intrusive>
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction, SourceTextModule } from 'node:vm';
import { parse } from 'acorn';
import { analyze } from 'eslint-scope';

const require = createRequire(import.meta.url);
const { addAccessors } = require('../../dist/transform/index.js');
const fromSource = (path) =>
  require('tsx/cjs/api').require(`../../src/transform/${path}.ts`, import.meta.url);
const { topLevelDeclarations } = fromSource('analyse/bindings');
const { observeTree } = fromSource('parse/observe-tree');
const { parse: ourParse } = fromSource('parse/parser');

const [corpus, mode] = process.argv.slice(2);
const TOOLS = join(import.meta.dirname, '../tools/node_modules');
const TEST262 = join(TOOLS, 'test262-parser-tests');
const MAX_PACKAGE_FILES = 8000;
const MAX_LENGTH = 500_000;

const scriptsIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return path === TEST262 ? [] : scriptsIn(path);
    return entry.isFile() && /\.[cm]?js$/.test(entry.name) ? [path] : [];
  });

/** An even sample, so that every package is in it. */
const sample = (all) =>
  all.filter((_, index) => index % Math.ceil(all.length / MAX_PACKAGE_FILES) === 0);

function compiles(code, format) {
  try {
    if (format === 'module') new SourceTextModule(code);
    else compileFunction(code, ['exports', 'require', 'module', '__filename', '__dirname']);
    return true;
  } catch {
    return false;
  }
}

function read(code, sourceType) {
  const tokens = [];
  return {
    tokens,
    tree: parse(code, { ecmaVersion: 'latest', sourceType, ranges: true, onToken: tokens }),
  };
}

function assertTokensStay(code, output, { tokens, tree }, format) {
  const starts = new Set(read(output, format).tokens.map(({ start }) => start));
  const main = tree.body.find(
    ({ type, declaration }) =>
      type === 'ExportDefaultDeclaration' &&
      (mode === 'intrusive' || declaration.type === 'Identifier'),
  );
  tokens.slice(0, -1).forEach(({ start, end }) => {
    // These two keywords become a `let` of the same length.
    if (start >= main?.start && start < main.declaration.start) return;
    const [was, is] = [code.slice(start, end), output.slice(start, end)];
    assert.ok(starts.has(start));
    assert.ok(
      was === is || (was === 'const' && is === 'let  '),
      `'${was}' became '${is}' at ${start}`,
    );
  });
}

/** Literals outside `require()` are never rewritten, so each must be found on the line that it was on. */
function assertLinesStay(code, output, { tokens }) {
  const BREAK = /\r\n|[\n\r\u2028\u2029]/;
  const lines = output.split(BREAK);
  let [line, offset] = [0, 0];
  for (const [index, { type, start, end }] of tokens.entries()) {
    const isRequired = tokens
      .slice(Math.max(0, index - 3), index)
      .some(({ value }) => value === 'require');
    if (!['num', 'string', 'regexp'].includes(type.label) || isRequired) continue;
    line += code.slice(offset, start).split(BREAK).length - 1;
    offset = start;
    const [text] = code.slice(start, end).split(BREAK);
    if (lines[line].length < 2000) {
      assert.ok(lines[line].includes(text), `${text} left line ${line + 1}`);
    }
  }
  // The tail starts a line of its own, so it shows where the source ended.
  assert.ok(
    lines[`${code}\n`.split(BREAK).length - 1].startsWith(';'),
    'the number of lines changed',
  );
}

/** A use that we missed would make a false alarm of the warning that nothing sees a write. */
function assertNoUseIsMissed(variables, { usedInFunctions }) {
  const runsLater = ({ from }) => /^(?:function|class-field)/.test(from.variableScope.type);
  const isBelow = (variable, use) => use.from.variableScope !== variable.scope;
  const missed = variables
    .filter((each) => each.references.some((use) => isBelow(each, use) && runsLater(use)))
    .map(({ name }) => name)
    .filter((name) => !usedInFunctions.has(name));
  assert.deepEqual(missed, []);
}

/** The walk that serves the other parsers must find what acorn's own scopes give. */
function assertWalkAgrees(variables, parsed) {
  const walked = observeTree(parsed.program);
  assertNoUseIsMissed(variables, walked);
  const summary = ({ assigned, requireCalls, topLevelReturns, hidesRequire }) => [
    variables.map(({ name }) => assigned.has(name)),
    requireCalls.map(({ node }) => node.start).sort(),
    topLevelReturns.length,
    hidesRequire,
  ];
  assert.deepEqual(summary(walked), summary(parsed), 'the walk and the parser disagree');
}

function assertSameBindings(code, result, { tree }, format) {
  const { scopes } = analyze(tree, {
    ecmaVersion: 2022,
    sourceType: format,
    fallback: 'iteration',
  });
  const variables = scopes[1].variables.filter(({ defs }) => defs.length > 0);
  const theirs = variables.map(({ name }) => name);
  const parsed = ourParse(code, format);
  assertNoUseIsMissed(variables, parsed);
  assertWalkAgrees(variables, parsed);
  const ours = [...topLevelDeclarations(parsed).values()];
  // eslint-scope does not model how a sloppy function escapes its block.
  const comparable = ours.filter(({ name, fromBlock }) => !fromBlock || theirs.includes(name));
  assert.deepEqual(comparable.map(({ name }) => name).sort(), theirs.sort());
  // In a compiler's output, the list of bindings leaves its helpers out on purpose.
  if (!/__esModule|\bvar __/.test(code)) {
    assert.deepEqual(
      result.bindings.map(({ name }) => name),
      ours.map(({ name }) => name),
    );
  }
}

/** Gives the reason for a skip, or nothing once the file has passed. */
function check(file) {
  const code = readFileSync(file, 'utf8').replace(/^\ufeff/, '');
  if (code.length > MAX_LENGTH) return 'over 500,000 characters, for the sake of time';
  const formats = /\.module\.js$|\.mjs$/.test(file)
    ? ['module']
    : corpus === 'test262'
      ? ['commonjs']
      : ['commonjs', 'module'];
  const format = formats.find((each) => compiles(code, each));
  if (!format) return 'V8 does not compile the original';

  const result = addAccessors({ file, code, format, intrusive: mode === 'intrusive' });
  if (result.skipped) {
    assert.throws(() => read(code, format), SyntaxError, result.skipped);
    return 'acorn does not parse it, so it loads untouched';
  }
  assert.ok(compiles(result.code, format), 'the output does not compile');
  const original = read(code, format);
  if (result.map) assertLinesStay(code, result.code, original);
  else assertTokensStay(code, result.code, original, format);
  if (mode === 'intrusive') return undefined;
  assert.ok(!result.map || ourParse(code, format).topLevelReturns.length > 0, 'characters moved');
  assertSameBindings(code, result, original, format);
  return undefined;
}

const report = { checked: 0, skipped: {}, failures: [] };
for (const file of corpus === 'test262'
  ? scriptsIn(join(TEST262, 'pass'))
  : sample(scriptsIn(TOOLS))) {
  try {
    const reason = check(file);
    if (reason) report.skipped[reason] = (report.skipped[reason] ?? 0) + 1;
    else report.checked++;
  } catch (error) {
    report.failures.push(`${file}: ${error.message.slice(0, 300)}`);
  }
}
console.log(JSON.stringify(report));
