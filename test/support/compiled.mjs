import { createRequire } from 'node:module';

/** What tsc makes of a source, with the map that leads back to it. */
export function compiled(source, options = {}) {
  const ts = createRequire(import.meta.url)('typescript');
  const compilerOptions = {
    module: 'commonjs',
    target: 'es2022',
    esModuleInterop: true,
    inlineSourceMap: true,
    inlineSources: true,
    ...options,
  };
  return ts.transpileModule(source, { compilerOptions, fileName: 'source.ts' }).outputText;
}
