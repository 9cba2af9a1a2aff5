import { inProduction, nearMiss, type Warning } from '../warnings';
import { isSwitchedOn } from './switch';

/** What is wrong with the way the switch is set, if anything is. */
export function switchWarning(): Warning | undefined {
  const { EXPROPRIATE_ENABLE = '', EXPROPRIATE_ENABLED = '', NODE_ENV } = process.env;
  if (isSwitchedOn()) return NODE_ENV?.trim() === 'production' ? inProduction() : undefined;
  const isPlainlyOff = (value: string): boolean => ['', 'false'].includes(value.trim());
  if (!isPlainlyOff(EXPROPRIATE_ENABLE)) {
    return nearMiss(`EXPROPRIATE_ENABLE=${EXPROPRIATE_ENABLE}`);
  }
  if (!isPlainlyOff(EXPROPRIATE_ENABLED)) {
    return nearMiss(`EXPROPRIATE_ENABLED=${EXPROPRIATE_ENABLED}`);
  }
  return undefined;
}
