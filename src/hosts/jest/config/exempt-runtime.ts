// Our runtime is loaded among the tests, where the config's rules for modules would apply to it too.
import { isInNodeModules } from '../../../config/files';
import { ownFile } from '../../../config/own-files';
import { toPosix } from '../../../config/paths';
import type { Config } from './types';

const FOLDER = toPosix(ownFile('dist/'));
const PATTERN = FOLDER.replace(/[$()*+.?[\]^{|}]/g, '\\$&');

/** See `urlOfMock`. */
const MODULE_OF_MOCK = '^data:.*expropriate%3Agenerated';

const JEST_IGNORES = {
  transformIgnorePatterns: ['/node_modules/', '\\.pnp\\.[^\\/]+$'],
  coveragePathIgnorePatterns: ['/node_modules/'],
};

/** `config` has its preset merged in. */
export function exemptOwnFiles(config: Config): Config {
  const { moduleNameMapper } = config;
  const unmocked = config.unmockedModulePathPatterns ?? [];
  const exempt: Config = {
    unmockedModulePathPatterns: [...new Set([...unmocked, PATTERN, MODULE_OF_MOCK])],
  };

  for (const key of ['transformIgnorePatterns', 'coveragePathIgnorePatterns'] as const) {
    // Jest's defaults cover an installed package, and not one that is linked.
    const patterns = config[key] ?? (isInNodeModules(FOLDER) ? undefined : JEST_IGNORES[key]);
    if (patterns) exempt[key] = [...new Set([...patterns, PATTERN])];
  }

  // The first rule that matches wins. One for 'src/(.*)' would take /usr/src/app/node_modules too.
  const asItIs = { [`^(${PATTERN.replaceAll('/', '[\\\\/]')}.*)$`]: '$1' };
  if (moduleNameMapper) exempt.moduleNameMapper = { ...asItIs, ...moduleNameMapper };
  return exempt;
}
