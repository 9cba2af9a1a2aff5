// Jest adds its counters after a transformer that cannot, and would then count our code and follow
// our source map. So the counters are added first, with the Babel and the plugin that Jest would use.
import { createRequire } from 'node:module';
import type { SourceMapData } from '../../transform/types';
import type { Output } from './inner-transformer';
import { resolveJestsOwn } from './resolve-as-jest';

export type Instrument = (compiled: Compiled, file: string) => Output;

interface Compiled {
  code: string;
  map: SourceMapData | undefined;
}

interface Babel {
  transformSync(code: string, options: object): Output;
}

/** It gives nothing if Jest's own packages are not found. Jest then adds the counters itself. */
export function findInstrumenter(rootDir: string): Instrument | undefined {
  const jestTransform = resolveJestsOwn(['@jest/transform'], rootDir);
  if (jestTransform === undefined) return undefined;
  const requireAsJest = createRequire(jestTransform);

  return ({ code, map }, filename) => {
    const babel = requireAsJest('@babel/core') as Babel;
    const plugin = requireAsJest.resolve('babel-plugin-istanbul');
    // Jest has chosen the file already, so the plugin's own filters are turned off.
    const everyFile = { cwd: rootDir, exclude: [], extension: false };
    const ofPlugin = {
      ...everyFile,
      compact: false,
      inputSourceMap: map,
      useInlineSourceMaps: false,
    };
    return babel.transformSync(code, {
      filename,
      babelrc: false,
      configFile: false,
      auxiliaryCommentBefore: ' istanbul ignore next ',
      plugins: [[plugin, ofPlugin]],
      inputSourceMap: map,
      sourceMaps: true,
    });
  };
}
