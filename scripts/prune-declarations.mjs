import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Removes the declarations in dist/ that no entry point leads to. They are not API. */
export function pruneDeclarations(exports) {
  const kept = new Set();
  const keep = (file) => {
    if (kept.has(file)) return;
    kept.add(file);
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(
      /(?:from |import\()['"](\.[^'"]*)['"]/g,
    )) {
      keep(join(dirname(file), `${specifier}.d.ts`));
    }
  };
  for (const file of JSON.stringify(exports).match(/dist\/[\w/-]+\.d\.ts/g)) keep(join(file));
  for (const name of readdirSync('dist', { recursive: true })) {
    if (name.endsWith('.d.ts') && !kept.has(join('dist', name))) rmSync(join('dist', name));
  }
}
