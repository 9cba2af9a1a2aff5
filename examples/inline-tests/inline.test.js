// Finds the tests that are kept inside the sources, and hands them to node:test.
import { execSync } from 'node:child_process';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';

const manifest = JSON.parse(execSync('npx --no -- expropriate list src --json'));

for (const { file, bindings } of manifest.files) {
  for (const { name, kind, line, tagged, publishedAs } of bindings) {
    if (!tagged || kind !== 'function' || !name.startsWith('test')) continue;
    test(`${file}:${line} ${name}`, async (context) => {
      const module = await import(pathToFileURL(file));
      await module[publishedAs](context);
    });
  }
}
