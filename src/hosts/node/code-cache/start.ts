// The first chunk of expropriate/register. No cache can hold it, so it does no more than load the rest.
import { configOfThread } from '../../../config/find';
import { ownFile } from '../../../config/own-files';
import { isSwitchedOn } from '../../../config/switch';
import { offerCrc32 } from '../../../pipeline/cache/crc32';
import { usableFolder } from '../../../pipeline/cache/folder';
import { NodeModule } from '../node-module';
import { openCodeCache } from './cache';
import { crc32WithoutZlib } from './crc32';

type Hooks = typeof import('../hooks/register');

export function start(): void {
  // A runner's sandbox may load this file without Node's loader.
  const isLoadedByNode = module instanceof NodeModule;
  if (!isSwitchedOn() || !isLoadedByNode) {
    (require('../hooks/register') as Hooks).register();
    return;
  }

  const folder = usableFolder(configOfThread());
  if (folder !== undefined) offerCrc32(crc32WithoutZlib());
  const cache = openCodeCache(folder);
  const { register } = cache.require(module, ownFile('dist/chunks/hooks.js')) as Hooks;
  register(cache);
}
