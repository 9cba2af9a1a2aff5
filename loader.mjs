import { createRequire } from 'node:module';

const { createLoader } = createRequire(import.meta.url)('./dist/linked/hooks.js')('hooks/loader');

export const { initialize, resolve, load } = createLoader();
