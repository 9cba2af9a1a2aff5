// Jest resolves a config's paths from the folder of its file, and does not tell the config which file that is.
import { dirname, isAbsolute } from 'node:path';
import { callerFiles } from '../../../config/caller';
import { isInNodeModules } from '../../../config/files';
import { isOwnFile } from '../../../config/own-files';

/** The packages that load a config file, or call the function that it exports. */
const JESTS_LOADER = /[\\/]jest-(?:config|util)[\\/]build[\\/]/;

/**
 * The folder of the config that is being loaded, as far as the stack shows. That is the last file
 * before Jest's own, since the config may call us through a helper: base.js <- jest.config.js <- Jest.
 * It is checked against the true `rootDir` later, in transforms.ts.
 */
export function folderOfConfig(): string {
  const files = callerFiles().filter((file) => isAbsolute(file) && !isOwnFile(file));
  const end = files.findIndex((file) => JESTS_LOADER.test(file));
  // After a top-level `await`, the stack ends at the config.
  const belowJest = end < 0 ? files : files.slice(0, end);

  // A hook that compiles the config, such as ts-node's, lies between it and Jest.
  const config = belowJest.findLast((file) => !isInNodeModules(file));
  return config ? dirname(config) : process.cwd();
}
