// Node learns a source map only in `_compile`, which a copy does not pass. So the code is compiled
// there too, and stopped before it runs, at the moment when Node reads `exports`.
import { privately } from '../../../../isolation';
import { defineProperty } from '../../../../runtime/intrinsics';
import { isMeasuringCoverage } from '../../coverage/measuring';
import { NodeModule, type LoadedModule } from '../../internals';

/** Node forgets a source map with the module that brought it. */
const holders = new Map<string, LoadedModule>();

export function announceSourceMap(name: string, code: string): void {
  const isWanted = process.sourceMapsEnabled || isMeasuringCoverage;
  if (!isWanted || !code.includes('sourceMappingURL=')) return;

  const stop = new Error('compiled');
  const holder = new NodeModule(name);
  defineProperty(holder, 'exports', {
    get() {
      throw stop;
    },
  });
  holders.set(name, holder);

  try {
    privately(() => holder._compile(code, name, 'commonjs'));
  } catch (error) {
    if (error !== stop) throw error;
  }
}
