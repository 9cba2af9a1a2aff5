// What each Node can do. No other file looks at a version.
import { NodeModule } from './node-module';

const [major, minor, patch] = process.versions.node.split('.').map(Number);

type Release = [major: number, minor: number, patch: number];

/** True from each release on within its line, and for every line after the last. */
function since(...releases: Release[]): boolean {
  const line = releases.find(([each]) => each === major);
  if (!line) return major > releases.at(-1)![0];
  return minor > line[1] || (minor === line[1] && patch >= line[2]);
}

export const capabilities = {
  /**
   * `module.registerHooks` exists from 22.15, but before these releases it made Node compile
   * imported CommonJS with a stand-in `require` that has no cache. Node 26 deprecates the other way.
   */
  soundSyncHooks: since([22, 22, 3], [24, 11, 1], [25, 1, 0]),

  /** Before these releases, the imports of an ES module that require() loads pass no hook. */
  hooksSeeRequiredImports: since([22, 15, 0], [23, 5, 0]),

  /**
   * Before these releases, imported CommonJS reaches the CommonJS loader only if the result of the
   * load hooks has `shouldBeReloadedByCJSLoader`. A `.cts` file lacks it, and a hook can drop it.
   */
  reloadsCommonJsUnasked: since([24, 18, 0], [26, 2, 0]),

  /**
   * The coverage reporter of 20.20 always follows source maps, and drifts by a character a line
   * when it does. That of 22.16 follows them only with --enable-source-maps, and truly.
   */
  reporterMapsTruly: since([22, 0, 0]),

  /** 20.19.0 and 22.12.0 have a handler of their own for `.mjs`, which runs it past `_compile`. */
  requiresMjsPastCompile: NodeModule._extensions?.['.mjs']?.name === 'loadESMFromCJS',

  /** Stripped CommonJS names itself in `sourceURL` by URL on 24.24, and by path on 22.24. */
  strippedCommonJsHasUrl: String(NodeModule.prototype?._compile).includes('kURL'),
};
