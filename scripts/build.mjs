// Builds dist/: Rolldown makes the code, and tsc the declarations.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { configs } from '../rolldown.config.mjs';
import { pruneDeclarations } from './prune-declarations.mjs';

const require = createRequire(import.meta.url);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const read = (file) => readFileSync(file, 'utf8');
const { version, exports } = JSON.parse(read('package.json'));

const hash = createHash('sha1').update(read('package-lock.json'));
for (const file of readdirSync('src', { recursive: true }).sort()) {
  if (file.endsWith('.ts')) hash.update(read(join('src', file)));
}

rmSync('dist', { recursive: true, force: true });
await build(
  configs({
    version,
    buildId: `${version}+${hash.digest('hex')}`,
  }),
);
chmodSync('dist/cli/bin.js', 0o755);

// `npm run typecheck` checks the types, which takes longer than all the rest.
const tsc = [require.resolve('typescript/bin/tsc'), '--noCheck'];
execFileSync(process.execPath, tsc, { stdio: 'inherit' });
pruneDeclarations(exports);
writeFileSync('dist/browser.d.mts', "export * from './index.js';\n");
