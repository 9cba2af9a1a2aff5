import { SOURCE_FILE } from '../../transform/dialect';
import type { Loose } from '../../types';
import { activate } from '../plugin/activate';
import { SELF_IN_BUNDLE } from '../../protocol';
import type { PluginOptions } from '../plugin/types';
import { ownFile } from '../../config/own-files';

interface Hook<Listener> {
  tap(options: { name: string; stage?: number }, listener: Listener): void;
}

interface Dependency {
  request: string;
}

interface Compilation {
  moduleGraph: { getParentModule(dependency: Dependency): object };
}

interface Factories {
  normalModuleFactory: {
    hooks: { factorize: Hook<(data: { dependencies: Dependency[] }) => object | undefined> };
  };
}

interface Compiler {
  options: { module: { rules: unknown[] } };
  hooks: { compilation: Hook<(compilation: Compilation, factories: Factories) => void> };
}

const NAME = 'expropriate';

/** The option `externals` is applied at stage 0. */
const BEFORE_EXTERNALS = -1;

/**
 * A module's import of itself is answered with that very module. By its path it could give another,
 * since rules go by the issuer, the layer and the attributes of an import.
 */
function answerSelfImports({ moduleGraph }: Compilation, { normalModuleFactory }: Factories): void {
  const { factorize } = normalModuleFactory.hooks;
  factorize.tap({ name: NAME, stage: BEFORE_EXTERNALS }, ({ dependencies: [dependency] }) =>
    dependency?.request === SELF_IN_BUNDLE ? moduleGraph.getParentModule(dependency) : undefined,
  );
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
      compiler.hooks.compilation.tap({ name: NAME }, answerSelfImports);
    },
  };
}

export = expropriate;
