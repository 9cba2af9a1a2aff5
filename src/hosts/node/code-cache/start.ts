// The first chunk of expropriate/register. It loads the rest, through the code cache if there is one.
import { currentConfig } from '../../../config/options';
import { ownFile } from '../../../config/own-files';
import { isSwitchedOn } from '../../../config/switch';
import { usableFolder } from '../../../pipeline/cache/folder';
import { NodeModule } from '../node-module';
import { openCodeCache } from './cache';

type Hooks = typeof import('../hooks/register');

function cacheFolder(): string | undefined {
  // A runner's sandbox may load this file without Node's loader.
  const isLoadedByNode = module instanceof NodeModule;
  return isSwitchedOn() && isLoadedByNode ? usableFolder(currentConfig()) : undefined;
}

export function start(): void {
  const folder = cacheFolder();
  if (folder === undefined) {
    (require('../hooks/register') as Hooks).register();
    return;
  }
  const cache = openCodeCache(folder);
  const { register } = cache.require(module, ownFile('dist/hosts/node/hooks/register.js')) as Hooks;
  register(cache);
}
