// Finds the files and exports of src/ that nothing uses.
import { ES_MODULES, LAZY, PUBLIC, STANDALONE } from './rolldown.config.mjs';

const OTHERS = [...STANDALONE.map(({ source }) => source), ...Object.values(ES_MODULES)];

export default {
  entry: [...PUBLIC, ...LAZY, ...OTHERS].map((name) => `src/${name}.ts`),
  project: ['src/**'],
  include: ['files', 'exports', 'types', 'duplicates'],
};
