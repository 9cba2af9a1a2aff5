// Finds the files and exports of src/ that nothing uses.
import { LAZY, PUBLIC } from './rolldown.config.mjs';

const STANDALONE = ['browser', 'hosts/node/hooks/unsupported'];

export default {
  entry: [...PUBLIC, ...LAZY, ...STANDALONE].map((name) => `src/${name}.ts`),
  project: ['src/**'],
  include: ['files', 'exports', 'types', 'duplicates'],
};
