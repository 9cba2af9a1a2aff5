// Shows that a source behaves as it does without the hook, and is reachable. Each case gets a folder,
// and all the cases of a test file share three processes: off, on, and the checks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, HOOK, OFF } from './project';
import { assertFinished, script } from './scenario';

const SEPARATOR = '\n--- next case ---\n';

/** Prints what an importer can see of a module, with the result of its `probe`. */
const observer = (
  get,
) => `import { createRequire } from 'node:module'; import { inspect } from 'node:util';
  const require = createRequire(import.meta.url);
  const m = ${get};
  console.log(inspect(m, { showHidden: true, depth: 1 }), inspect(await m?.probe?.()));`;

/** Imports one file of each case in turn. A case that throws prints that, and does not stop the rest. */
const importerOf = (folders, file) => `for (const folder of ${JSON.stringify(folders)}) {
    await import(\`./\${folder}/${file}\`).catch((error) => console.error(error));
    for (const stream of [process.stdout, process.stderr]) stream.write(${JSON.stringify(SEPARATOR)});
  }`;

function runTogether(cases) {
  const folders = cases.map((_, index) => `case-${index}`);
  const files = cases.flatMap(({ files, get, check }, index) => {
    const scripts = {
      'observe.mjs': observer(get),
      'check.mjs': script(`const m = ${get}; ${check}`),
    };
    return Object.entries({ ...files, ...scripts }).map(([name, text]) => [
      `${folders[index]}/${name}`,
      text,
    ]);
  });
  const project = createProject({
    ...Object.fromEntries(files),
    'package.json': { expropriate: cases[0].options },
    'observe.mjs': importerOf(folders, 'observe.mjs'),
    'check.mjs': importerOf(folders, 'check.mjs'),
  });

  const runs = {
    off: project.pass(['observe.mjs'], OFF),
    on: project.pass([...HOOK, 'observe.mjs']),
    checked: project.pass([...HOOK, 'check.mjs']),
  };
  return (index, which) => ({
    stdout: runs[which].stdout.split(SEPARATOR)[index],
    stderr: runs[which].stderr.split(SEPARATOR)[index],
  });
}

/** By their options, which hold for a whole process. */
const groups = new Map();

export function sameAndReachable(name, files, get, check, skip) {
  if (skip) return test(name, { skip });

  const options = files['package.json']?.expropriate;
  const key = JSON.stringify(options);
  if (!groups.has(key)) groups.set(key, { cases: [] });
  const group = groups.get(key);
  const index = group.cases.push({ files, get, check, options }) - 1;

  // The tests start once the file has been read to its end, and so once every case is known.
  test(name, () => {
    group.outputOf ??= runTogether(group.cases);
    const off = group.outputOf(index, 'off');
    assert.notEqual(off.stdout, '', off.stderr);
    assert.deepEqual(group.outputOf(index, 'on'), off);
    assertFinished(group.outputOf(index, 'checked'));
  });
}
