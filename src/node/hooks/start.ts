// Loads the rest of expropriate/register, through the code cache if there is one.
import { currentConfig } from '../../config/options';
import { ownFile } from '../../config/own-files';
import { isSwitchedOn } from '../../config/switch';
import { usableFolder } from '../../pipeline/cache-folder';
import { openCodeCache } from '../code-cache';
import { NodeModule } from '../node-module';

type Rest = typeof import('./register');

export function start(): void {
  // Jest, for one, loads this file without Node's loader.
  const folder = isSwitchedOn() && module instanceof NodeModule && usableFolder(currentConfig());
  const code = folder ? openCodeCache(folder) : undefined;
  const rest =
    code?.require(module, ownFile('dist/node/hooks/register.js')) ?? require('./register');
  (rest as Rest).register(code);
}
