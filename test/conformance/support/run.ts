// Runs a set-up's host in a project, and reads what it printed.
import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { INSTALLED_CLI, NODE, OFF, TOOL_NODE } from '../../support/project';

function resultsIn(output) {
  const printed = [...output.matchAll(/RESULT:([^\s:]+):END/g)];
  const results = printed.map(([, text]) => JSON.parse(decodeURIComponent(text)));
  assert.ok(results.length > 0, output);
  assert.equal(results.length, results[0].of, output);
  return results;
}

const WARNING =
  /warning EXPROPRIATE_(\w+): (?:no function of (?:file:)?)?(\S+?)(?:\.\w+(:\d+)?)?(?: uses|[:\s])( '\w+')?/g;

/** Each as `CODE file:line 'name'`, with no folder and no extension. */
export function warningsIn(output) {
  const warnings = [...output.matchAll(WARNING)].map(
    ([, code, file, line = '', name = '']) => `${code} ${basename(file)}${line}${name}`,
  );
  return [...new Set(warnings)].sort();
}

/** `args` are for Node, or for the set-up's own binary. By default they are the set-up's own, under `expropriate run`. */
export function runHost(setUp, project, { args = setUp.args(project.entry), isOn = true } = {}) {
  const node = setUp.onEveryNode ? NODE : TOOL_NODE;
  const isWrapped = isOn && !setUp.byVariable;
  const binary = setUp.binary ?? node;
  const [program, ...command] = isWrapped
    ? [node, INSTALLED_CLI, 'run', binary, ...args]
    : [binary, ...args];
  const env = { ...setUp.env, ...(isOn && !isWrapped ? {} : OFF) };

  const { status, stdout, stderr } = project.run(command, env, { node: program });
  const output = `${stdout}\n${stderr}`;
  assert.equal(status, 0, output.replace(/RESULT:\S+/g, ''));
  return { results: resultsIn(output), warnings: warningsIn(output), output };
}
