// What each Node can do, and the probes of its internals. No other file looks at a version, at Node's
// source text or at a property that Node does not document.
import { once } from '../../shared/once';
import { NodeModule } from './internals';

const [major, minor, patch] = process.versions.node.split('.').map(Number);

type Release = [major: number, minor: number, patch: number];

/** True from each release on within its line, and for every line after the last. */
function since(...releases: Release[]): boolean {
  const line = releases.find(([each]) => each === major);
  if (!line) return major > releases.at(-1)![0];
  return minor > line[1] || (minor === line[1] && patch >= line[2]);
}

const soundSyncHooks = since([22, 22, 3], [24, 11, 1], [25, 1, 0]);

export const capabilities = {
  /**
   * `module.registerHooks` exists from 22.15, but before these releases it made Node compile
   * imported CommonJS with a stand-in `require` that has no cache. Node 26 deprecates the other way.
   */
  soundSyncHooks,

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

  /**
   * 20.19.0 and 22.12.0 have a handler of their own for `.mjs`, which runs it past `_compile`. Later
   * releases have none. Under another name, a required `.mjs` file would be out of reach, and say so.
   */
  requiresMjsPastCompile: NodeModule._extensions?.['.mjs']?.name === 'loadESMFromCJS',

  /**
   * Stripped CommonJS names itself in `sourceURL` by URL on 24.24, and by path on 22.24. If this
   * reads wrongly, the copies of such a file get a coverage row of their own.
   */
  strippedCommonJsHasUrl: String(NodeModule.prototype?._compile).includes('kURL'),

  /**
   * No require hook came before ours: from 20.19 to 26.15 only Node's own `.js` handler calls these.
   * If they are renamed, each file is read once more to learn whether a hook changed it.
   */
  hasOwnJsHandler: /\b(?:loadSource|getMaybeCachedSource)\(/.test(
    String(NodeModule._extensions?.['.js']),
  ),

  /**
   * From 20.19 to 26.15, Node marks `process.abort` as disabled in a worker. Asking
   * node:worker_threads would take 5 ms. Without the mark, each worker repeats a warning about the
   * switch, and a --require preload installs hooks on the hooks thread too.
   */
  isMainThread: !('disabled' in process.abort),
};

/** From 20.19 to 26.15 it has an entry such as 'NativeModule fs' for each module of Node's that has run. */
const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };

/**
 * Whether one of Node's own modules has run. Without the list this is always false, and a file that
 * passes a builtin on as its exports gets its published names put on that builtin.
 */
const isBuiltinLoaded = (name: string): boolean => moduleLoadList.includes(`NativeModule ${name}`);

/**
 * Whether anyone has registered a loader that runs on another thread, which is when Node loads this
 * module. If it is renamed, CommonJS that is imported beside such a loader is out of reach, and says so.
 */
export const hasHooksThread = (): boolean => isBuiltinLoaded('internal/modules/esm/hooks');

/**
 * Whether Node will hand this result of the load hooks to the CommonJS loader, where
 * `reloadsCommonJsUnasked` is false. Without the mark, the ESM hooks transform the file themselves.
 */
export const isMarkedForCommonJsLoader = (loaded: object): boolean =>
  (loaded as { shouldBeReloadedByCJSLoader?: boolean }).shouldBeReloadedByCJSLoader === true;

/** A --require preload also runs on Node's hooks thread, the one worker that has no parent port. */
export const isHooksThread = (): boolean =>
  !capabilities.isMainThread && !process.getBuiltinModule('node:worker_threads').parentPort;

const isWatched = once(() => Boolean(process.env.WATCH_REPORT_DEPENDENCIES));

/**
 * Tells `node --watch` of a file that its loader did not see, in the message that the loader sends
 * from 20.19 to 26.15. If that changes, editing a file that is only ever copied restarts nothing.
 */
export function reportToWatchMode(file: string): void {
  if (isWatched()) process.send?.({ 'watch:require': [file] });
}

/** Without sound synchronous hooks, loaders run in a worker. This says why there can be none. */
export function whyNoHooksThread(): string | undefined {
  if (soundSyncHooks) return undefined;
  if (process.permission?.has('worker') === false) {
    return 'the permission model forbids one. Add --allow-worker';
  }
  try {
    process.cwd();
    return undefined;
  } catch {
    // On 20.20, `module.register` would then wait for ever.
    return 'none starts once the working directory is gone';
  }
}

/** The builtin that has these exports. Only loaded ones are tried, since loading some prints a warning. */
export function builtinWith(exports: unknown): string | undefined {
  const name = NodeModule.builtinModules
    .filter((each) => !each.startsWith('_') && isBuiltinLoaded(each))
    .find((each) => process.getBuiltinModule(each) === exports);
  return name && `node:${name}`;
}
