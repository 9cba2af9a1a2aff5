import { createRequire } from 'node:module';

const { createLoader } = createRequire(import.meta.url)('./dist/hosts/node/hooks/loader.js');

export const { initialize, resolve, load } = createLoader();
