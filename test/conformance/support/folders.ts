// The fixtures of copies that have a folder to themselves, and what they need at the project's root.
import fs from 'node:fs';
import { join, relative } from 'node:path';
import { compiled } from '../../support/compiled.mjs';

const SUITE = join(__dirname, '..');

/** A package that is linked into node_modules, as in a monorepo. */
export const WORKSPACE = 'packages/workspace';

export const IMPORTS = {
  '#db': './behaviours/copies/fixtures/keys/db.js',
  '#halves': {
    import: './behaviours/copies-esm/fixtures/keys/half.js',
    require: './behaviours/copies-esm/fixtures/keys/half.cjs',
  },
};

/** V8 reads this, and our parser runs out of stack. */
const TOO_DEEP = `let n = 0; ${'n+'.repeat(200_000)}1;`;

/** Those in `unreadable` are no files of the suite, as the formatter could not read them either. */
export const PROJECT_FILES = {
  [`${WORKSPACE}/package.json`]: { name: 'workspace', type: 'commonjs' },
  [`${WORKSPACE}/index.js`]: `exports.name = 'real';`,
  '__mocks__/package.json': { type: 'commonjs' },
  '__mocks__/workspace.js': `exports.name = 'manual';`,
  'unreadable/broken.mjs': 'export const const;',
  'unreadable/mapped.cjs': `const const;\n//# source${'MappingURL'}=mapped.map`,
  'unreadable/too-deep.mjs': `export const hidden = () => 1; ${TOO_DEEP}`,
  'unreadable/too-deep.cjs': `exports.os = require('node:os'); ${TOO_DEEP}`,
  'node_modules/unreadable/package.json': { name: 'unreadable', exports: './index.mjs' },
  'node_modules/unreadable/index.mjs': 'export const const;',
};

function laidOut(file) {
  const text = fs.readFileSync(file, 'utf8');
  // Git ignores any folder named node_modules.
  const name = relative(SUITE, file).replaceAll('/installed/', '/node_modules/');
  return name.endsWith('.by-tsc.ts') ? [name.replace(/ts$/, 'cjs'), compiled(text)] : [name, text];
}

function filesInFolders(group) {
  const fixtures = join(SUITE, 'behaviours', group, 'fixtures');
  if (!fs.existsSync(fixtures)) return [];
  return fs
    .readdirSync(fixtures, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.parentPath !== fixtures)
    .map((entry) => laidOut(join(entry.parentPath, entry.name)));
}

/**
 * The names and texts of the files. A behaviour that needs modules which have not run yet names
 * `fixtures/users--late/db.js`, and gets `fixtures/users` laid out once more under that name.
 */
export function foldersOf(groups, textsOfBehaviours) {
  const files = groups.flatMap(filesInFolders);
  const twins = new Set<string>(textsOfBehaviours.join().match(/\/fixtures\/[\w-]+--[\w-]+/g));
  const filesOfTwins = [...twins].flatMap((twin) => {
    const original = `${twin.split('--')[0]}/`;
    return files
      .filter(([name]) => name.includes(original))
      .map(([name, text]) => [name.replace(original, `${twin}/`), text]);
  });
  return [...files, ...filesOfTwins];
}
