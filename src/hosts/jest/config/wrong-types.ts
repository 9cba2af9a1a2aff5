// The mistakes that Jest will refuse, among the options that we add to.
import type { Config } from './types';

const LISTS = [
  'setupFiles',
  'unmockedModulePathPatterns',
  'transformIgnorePatterns',
  'coveragePathIgnorePatterns',
] as const;
const TABLES = ['transform', 'moduleNameMapper'] as const;

const isTable = (value: unknown): boolean => typeof value === 'object' && !Array.isArray(value);

/** An entry of `transform` is a name, or `[name, options]`. */
const namesTransformer = (entry: unknown): boolean =>
  typeof (Array.isArray(entry) ? entry[0] : entry) === 'string';

export const hasWrongType = (config: Config): boolean =>
  LISTS.some((key) => !Array.isArray(config[key] ?? [])) ||
  TABLES.some((key) => !isTable(config[key] ?? {})) ||
  !Object.values(config.transform ?? {}).every(namesTransformer);
