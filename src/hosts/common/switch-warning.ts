import { isSwitchedOn } from '../../config/switch';
import { inProduction, nearMiss, type Warning } from '../../warnings';

const TEST_TOOL = /[\\/]node_modules[\\/](?:\.bin[\\/])?@?(?:playwright|storybook)(?:[\\/]|$)/;

/** Storybook and Playwright's component tests build with NODE_ENV=production, and only for tests. */
const isBuildForTests = (): boolean =>
  process.env.STORYBOOK === 'true' || TEST_TOOL.test(process.argv[1] ?? '');

/** What is wrong with the way the switch is set, if anything is. */
export function switchWarning(): Warning | undefined {
  const { EXPROPRIATE_ENABLE = '', EXPROPRIATE_ENABLED = '', NODE_ENV } = process.env;
  if (isSwitchedOn()) {
    const isProduction = NODE_ENV?.trim() === 'production' && !isBuildForTests();
    return isProduction ? inProduction() : undefined;
  }

  const isPlainlyOff = (value: string): boolean => ['', 'false'].includes(value.trim());
  if (!isPlainlyOff(EXPROPRIATE_ENABLE)) {
    return nearMiss(`EXPROPRIATE_ENABLE=${EXPROPRIATE_ENABLE}`);
  }
  if (!isPlainlyOff(EXPROPRIATE_ENABLED)) {
    return nearMiss(`EXPROPRIATE_ENABLED=${EXPROPRIATE_ENABLED}`);
  }
  return undefined;
}
