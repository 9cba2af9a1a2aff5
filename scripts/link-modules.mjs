// Node takes about half a millisecond to find and read each file, and the hook starts in every test
// process. So modules that are always loaded together are linked into one file. Each leaves a stub
// behind, and keeps its own `__dirname` and its lazy require() of anything else.
import { readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { transformSync } from 'esbuild';

const EAGER_REQUIRE = /^(?:const \w+ = (?:__import\w+\()?|var \w+ = )require\("(\.[^"]*)"\)/gm;

const LOADER = `
const { dirname, posix, sep } = require('node:path');
const instances = new Map();
function load(id) {
  if (instances.has(id)) return instances.get(id).exports;
  const [module, file] = [{ exports: {} }, __dirname + sep + id.replaceAll('/', sep)];
  const requireHere = (specifier) => {
    if (specifier[0] !== '.') return require(specifier);
    const target = posix.join(id, '..', specifier);
    return MODULES[target + '.js'] ? load(target + '.js') : require('./' + target);
  };
  instances.set(id, module);
  try {
    MODULES[id](module.exports, requireHere, module, file, dirname(file));
  } catch (error) {
    instances.delete(id);
    throw error;
  }
  return module.exports;
}
module.exports = load;
`;

/** Links `roots` and what they load at once, less what an earlier call took. Ids are paths in dist/. */
export function linkModules(name, roots, taken) {
  const texts = new Map();
  const visit = (id) => {
    if (taken.has(id)) return;
    taken.add(id);
    texts.set(id, readFileSync(`dist/${id}`, 'utf8'));
    for (const [, specifier] of texts.get(id).matchAll(EAGER_REQUIRE)) {
      visit(`${posix.join(posix.dirname(id), specifier)}.js`);
    }
  };
  roots.forEach(visit);
  const [unfit] =
    [...texts].find(([, text]) => /\brequire\.(?:resolve|cache|main)\b/.test(text)) ?? [];
  if (unfit) throw new Error(`${unfit} uses a property of require, which a linked module lacks.`);

  const entries = [...texts].map(
    ([id, text]) => `'${id}'(exports, require, module, __filename, __dirname) {\n${text}},\n`,
  );
  // Passing through esbuild drops the comments, which Node would read at every start.
  const { code } = transformSync(
    `'use strict';\nconst MODULES = {\n${entries.join('')}};${LOADER}`,
  );
  writeFileSync(`dist/${name}`, code);
  for (const id of texts.keys()) {
    const path = posix.relative(posix.dirname(id), name);
    writeFileSync(`dist/${id}`, `module.exports = require('./${path}')('${id}');\n`);
  }
}
