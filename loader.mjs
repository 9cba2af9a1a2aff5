import { createRequire } from 'node:module';

const { createLoader } = createRequire(import.meta.url)('./dist/hooks/loader.js');

export const { initialize, resolve, load } = createLoader();
