// An ES copy has to be a new module. V8 then reuses what it compiled for the first of the same text.
import vm = require('node:vm');
import { isDebugged } from '../../../copying/debugging';
import type { Bridge } from '../bridge';

const compiled = new Map<string, Buffer>();

export function compileModule(
  { isCounted }: Bridge,
  text: string,
  options: vm.SourceTextModuleOptions,
): vm.SourceTextModule {
  // Code that V8 reads back has no counters.
  if (isCounted || isDebugged()) return new vm.SourceTextModule(text, options);

  const cachedData = compiled.get(text);
  const module = new vm.SourceTextModule(text, { ...options, cachedData });
  if (!cachedData) compiled.set(text, (module as Cacheable).createCachedData());
  return module;
}

/** Node's types leave this method out. */
type Cacheable = vm.SourceTextModule & { createCachedData(): Buffer };
