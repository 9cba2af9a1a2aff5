import { SOURCE_FILE } from '../../transform/dialect';
import type { Loose } from '../../types';
import { activate } from '../plugin/activate';
import type { PluginOptions } from '../plugin/types';
import { ownFile } from '../../config/own-files';

interface Compiler {
  options: { context?: string; module: { rules: unknown[] } };
}

/** The webpack plugin. */
function expropriate(options: PluginOptions = {}): { apply(compiler: Loose): void } {
  const isOn = activate(options) !== undefined;
  return {
    apply(compiler: Compiler) {
      if (!isOn) return;
      const use = [{ loader: ownFile('dist/hosts/bundlers/webpack-loader.js'), options }];
      // A `post` loader runs after the compilers. An asset's text is not code that runs.
      compiler.options.module.rules.push({
        test: SOURCE_FILE,
        enforce: 'post',
        dependency: { not: ['url'] },
        use,
      });
    },
  };
}

export = expropriate;
