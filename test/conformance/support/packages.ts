// The installed packages that the behaviours of copies reach into.
const REQUIRES_FS = `const fs = require('fs');
exports.read = (file) => fs.readFileSync(file, 'utf8');`;

const IMPORTS_FS = `import { readFileSync } from 'node:fs';
export const read = (file) => readFileSync(file, 'utf8');`;

/** A `mock()` reaches only a file that has not run, so each behaviour has one of its own. */
export const PACKAGES = {
  'node_modules/file-reader/package.json': { name: 'file-reader' },
  'node_modules/file-reader/index.js': REQUIRES_FS,
  'node_modules/file-reader/second.cjs': REQUIRES_FS,
  'node_modules/file-reader/third.cjs': REQUIRES_FS,
  'node_modules/es-reader/package.json': {
    name: 'es-reader',
    type: 'module',
    exports: './index.js',
  },
  'node_modules/es-reader/index.js': IMPORTS_FS,
};
