// Jest and Vitest keep one instance of each module, and have no way to ask for another with other
// imports. So a copy is the text that the runner has made of a file, which we run with `node:vm`.
// This is what a runner must give for that.
import type { Context } from 'node:vm';
import type { Variables } from '../../copies/commonjs';
import type { Host, Load } from '../../copies/host';
import type { ModuleInfo, Target } from '../../mocks/modules';
import type { Description } from '../../pipeline/for-copy';

export interface RunnersDescription extends Description {
  kind: ModuleInfo['kind'];
  /** The runner leaves it to another loader. */
  isExternal?: true;
}

type Derived = 'inspect' | 'makeFunction' | 'prepareCommonJs';

export interface VmRunner extends Omit<Host, Derived> {
  /** The realm of the tests, unless that is this thread's own. */
  context: Context | undefined;
  /** For a file, or a module that a plugin makes up. With `replaced`, it has the edits for those. */
  describe(target: Target, replaced?: string[]): RunnersDescription;
  /** The text that the runner would run, after all of its transforms. */
  codeOf(info: ModuleInfo): string;
  /** The name under which it would run that text, which stack traces and coverage go by. */
  scriptNameOf(info: ModuleInfo): string;
  /** Whether one of the runner's own mocks stands for it. */
  isMocked(target: Target): boolean;
  /** What the runner gives a CommonJS module besides Node's five variables. */
  extrasOf(load: Load, info: ModuleInfo): Extras;
}

export interface Extras {
  variables: Variables;
  /** For a text that still has an `import()` of the language's own. */
  importModuleDynamically?(specifier: string): Promise<unknown>;
}
