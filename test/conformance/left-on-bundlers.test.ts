import { join } from 'node:path';
import { chromiumOptions } from '../support/chromium';
import { ROOT } from '../support/project';
import { sameOffAndOn } from './left-on/compare';

const MAP = { version: 3, sources: ['original.ts'], sourcesContent: ['the original'], names: [] };

const project = {
  fixture: 'bundlers',
  files: {
    'src/video.ts': Buffer.from([0x47, 0x40, 0xff, 0xfe, 0x00, 0x80]),
    'src/latin1.js': Buffer.from(`var word = 'café'; globalThis.log.push(word);`, 'latin1'),
    'src/markup.js': `export const shown = globalThis.log.push(<b>text</b>);`,
    'src/built.mjs': `// @expropriate intrusive\nexport const now = () => Date.now();\nlog.push('landmark');\n//# sourceMappingURL=built.map`,
    'src/built.map': { ...MAP, mappings: 'AAAA;AACA;AAKA' },
  },
};

const VITES = {
  7: { links: { vite: join(ROOT, 'test/tools/older/node_modules/vite') } },
  8: { packages: ['vite'] },
};

sameOffAndOn([
  {
    name: 'esbuild',
    ...project,
    packages: ['esbuild'],
    args: ['esbuild.mjs'],
    features: 26,
    transforms: ['src/main.mjs', 'src/markup.js', 'src/unused-import.js', 'src/built.mjs'],
  },
  {
    name: 'Rollup',
    ...project,
    packages: ['rollup'],
    args: ['rollup.mjs', 'rollup'],
    features: 17,
    transforms: ['src/main.mjs', 'src/made-up.mjs', 'src/universal.js'],
  },
  ...Object.entries(VITES).map(([major, installation]) => ({
    name: `Vite ${major}, a build`,
    ...project,
    ...installation,
    args: ['rollup.mjs', 'vite'],
    // Otherwise the first build would set it to production for the rest.
    env: { NODE_ENV: 'test' },
    features: 17,
    transforms: ['src/main.mjs', 'src/made-up.mjs'],
  })),
  {
    name: 'Vite, the dev server',
    ...project,
    packages: ['vite', 'playwright-core'],
    args: ['vite-server.mjs', JSON.stringify(chromiumOptions())],
    // As when a test of Vitest's starts the server.
    env: { VITEST: 'true' },
    features: 9,
    transforms: ['src/classic.js', 'src/main.mjs', 'src/accepting.mjs'],
  },
  {
    name: 'webpack',
    ...project,
    packages: ['webpack', 'raw-loader'],
    args: ['webpack.mjs'],
    features: 20,
    transforms: ['src/main.mjs', 'src/alone.mjs', 'src/defined.mjs'],
  },
  {
    name: 'Browserify',
    ...project,
    packages: ['browserify'],
    args: ['browserify.mjs'],
    features: 10,
    transforms: ['src/required.cjs', 'src/classic.js'],
  },
]);
