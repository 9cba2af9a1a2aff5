// Finds the config that a user has, so that a fix can be written for it. It runs among the tests, in a
// browser too, where it finds nothing.

export interface ConfigFile {
  /** Its path from the folder that was searched. */
  name: string;
  /** It is written with `import` and `export`. */
  isModule: boolean;
  isJson: boolean;
  /** False for a name that is only suggested. */
  exists: boolean;
}

function read(path: string): string | undefined {
  try {
    return globalThis.process.getBuiltinModule('node:fs').readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** The file that a command line names, in any of the ways that Jest and Vitest take. */
function configNamedIn(args: string[]): string | undefined {
  const index = args.findIndex((each) => each === '--config' || each === '-c');
  if (index >= 0) return args[index + 1];
  return args.find((each) => each.startsWith('--config='))?.slice('--config='.length);
}

export function settingOfPackage(key: string, folder = '.'): unknown {
  try {
    return JSON.parse(read(`${folder}/package.json`) ?? '{}')[key];
  } catch {
    return undefined;
  }
}

/**
 * The config that `args` name, or else the first of `usual` that is there. If none is, it suggests
 * the first, in the package's format.
 */
export function findConfigFile(args: string[], usual: string[], folder = '.'): ConfigFile {
  const named = configNamedIn(args);
  const names = named ? [named] : usual;
  for (const name of names) {
    const text = read(/^(?:\/|\w:)/.test(name) ? name : `${folder}/${name}`);
    if (text === undefined) continue;
    // This only chooses the wording of a message, and so need not parse.
    const isModule = !/\bmodule\.exports\b|\bexport\s*=/.test(text);
    return { name, isModule, isJson: name.endsWith('.json'), exists: true };
  }
  const isModule = settingOfPackage('type', folder) === 'module';
  return { name: names[0], isModule, isJson: false, exists: false };
}
