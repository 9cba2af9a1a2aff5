// Jest runs our files as it runs a test's: through its own `require`, which serves the test's mocks,
// and again after each `resetModules`. These two steps of the build keep the API clear of both.
import { parse } from 'acorn';
import MagicString from 'magic-string';

function* nodesIn(node) {
  yield node;
  for (const child of Object.values(node).flat()) {
    if (typeof child?.type === 'string') yield* nodesIn(child);
  }
}

const isRequireOfBuiltin = ({ type, callee, arguments: given }) =>
  type === 'CallExpression' && callee.name === 'require' && /^node:/.test(given[0]?.value);

/** A test may put another object in the place of the global, as `vi.stubGlobal('process', …)` does. */
const REAL_PROCESS = 'const process = globalThis.__expropriate__?.process ?? globalThis.process;\n';
/** No mock reaches `process.getBuiltinModule`. A Node that lacks it must still load us, to be told so. */
const REAL_REQUIRE = 'const requireBuiltin = process.getBuiltinModule ?? require;\n';

export const realBuiltins = {
  name: 'real-builtins',
  renderChunk(code) {
    const nodes = [...nodesIn(parse(code, { ecmaVersion: 'latest' }))];
    const calls = nodes.filter(isRequireOfBuiltin);
    const usesProcess = nodes.some(({ object }) => object?.name === 'process');
    if (calls.length === 0 && !usesProcess) return null;

    const editor = new MagicString(code);
    for (const { callee } of calls) editor.update(callee.start, callee.end, 'requireBuiltin');
    const firstLine = /^(?:#!.*\n)?(?:"use strict";\n)?/.exec(code)[0];
    editor.appendLeft(firstLine.length, REAL_PROCESS + (calls.length > 0 ? REAL_REQUIRE : ''));
    return editor.toString();
  },
};

/** Makes a file give the exports of its first run, where a runner has `startedApis` to keep them in. */
export const startedOnce = (file, buildId) => ({
  name: 'started-once',
  intro({ fileName }) {
    if (fileName !== file) return '';
    const kept = `startedApis[${JSON.stringify(`${file} ${buildId}`)}]`;
    return `const startedApis = globalThis.__expropriate__?.lookup?.startedApis ?? {};
if (${kept}) module.exports = ${kept};
else {
${kept} = module.exports;`;
  },
  outro: ({ fileName }) => (fileName === file ? '}' : ''),
});
