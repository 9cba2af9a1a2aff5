import { isInNodeModules } from '../../config/files';

/**
 * Whether a module that was loaded before a mock began counts as holding it, once it has imported
 * the mock or `held`, which holds it. The test does not, nor does a runner that loads project files.
 */
export function passesMockOn(
  file: string,
  { test, held }: { test?: string; held?: string },
): boolean {
  const loadsProjectFile = held !== undefined && isInNodeModules(file) && !isInNodeModules(held);
  return file !== test && !loadsProjectFile;
}
