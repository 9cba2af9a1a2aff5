// The first chunk of expropriate/register. No cache can hold it, so it does no more than load the rest.
import { configOfThread } from '../../../config/find';
import { ownFile } from '../../../config/own-files';
import { isSwitchedOn } from '../../../config/switch';
import { usableFolder } from '../../../pipeline/cache/folder';
import { NodeModule } from '../internals';
import { openCodeCache } from './cache';

type Hooks = typeof import('../hooks/register');

export function start(): void {
  // A runner's sandbox may load this file without Node's loader.
  const isLoadedByNode = module instanceof NodeModule;
  if (!isSwitchedOn() || !isLoadedByNode) {
    (require('../hooks/register') as Hooks).register();
    return;
  }

  const cache = openCodeCache(usableFolder(configOfThread()));
  const { register } = cache.require(module, ownFile('dist/chunks/hooks.js')) as Hooks;
  register(cache);
}
