// The suites in this folder run under the hook, in the Node under test. test/edges/*.test.ts start them.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { afterEach } from 'node:test';
import { pathToFileURL } from 'node:url';
import { load, loadSync, restoreAll } from 'expropriate';

export const code = (name, message = /./) => ({ code: `ERR_EXPROPRIATE_${name}`, message });

/** Writes files to a new folder of the project, so that no two tests share a module. */
export function folderOf(files) {
  const dir = fs.mkdtempSync(join(process.cwd(), 'case-'));
  const at = (name) => join(dir, name);
  const write = (more) => {
    for (const [name, text] of Object.entries(more)) {
      fs.mkdirSync(dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), text);
    }
  };
  write(files);
  const from = at('test.js');
  return {
    at,
    write,
    require: createRequire(from),
    import: (name) => import(pathToFileURL(at(name))),
    load: (name, options) => load(`./${name}`, { from, ...options }),
    loadSync: (name, options) => loadSync(`./${name}`, { from, ...options }),
  };
}

export { compiled } from '../../support/compiled.mjs';

// Warnings go straight to the stream, which the parent has pointed at a file.
let readUpTo = 0;

export function takeWarnings() {
  const text = fs.readFileSync(process.env.STDERR_FILE, 'utf8');
  const unread = text.slice(readUpTo);
  readUpTo = text.length;
  return unread;
}

afterEach(() => {
  restoreAll();
  assert.equal(takeWarnings(), '', 'a warning that the test did not expect');
});
