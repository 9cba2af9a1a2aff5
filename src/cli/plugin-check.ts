import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { warn } from '../config/log';
import { AWAITED_NAME, PLUGIN_AWAITED } from '../config/plugin-report';
import { PLUGIN_LINE } from '../errors';
import type { Runner } from '../protocol';
import { noPlugin } from '../warnings';

/** Jest and Vitest load modules past the hook. `done` warns if such a command never used a plugin. */
export function awaitPlugin(commandLine: string[]): {
  env: NodeJS.ProcessEnv;
  done(): void;
  discard(): void;
} {
  const names = commandLine.slice(0, 3).map((word) => basename(word).replace(/\.\w+$/, ''));
  const runner = names.find((name): name is Runner => name === 'jest' || name === 'vitest');
  const onlyAsks = commandLine.some((word) =>
    /^--(?:help|version|listTests|showConfig|clearCache)$/.test(word),
  );
  if (!runner || onlyAsks) return { env: {}, done() {}, discard() {} };
  const folder = mkdtempSync(join(tmpdir(), 'expropriate-'));
  const file = join(folder, AWAITED_NAME);
  writeFileSync(file, '');
  const discard = (): void => rmSync(folder, { recursive: true, force: true });
  return {
    discard,
    env: { [PLUGIN_AWAITED]: file },
    done() {
      if (existsSync(file)) warn(noPlugin(runner, PLUGIN_LINE[runner]));
      discard();
    },
  };
}
