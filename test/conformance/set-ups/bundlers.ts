const BUNDLERS = { vite: 'Vite,', rollup: 'Rollup', webpack: 'webpack', esbuild: 'esbuild' };

export const BUNDLER_SET_UPS = Object.entries(BUNDLERS).flatMap(([bundler, row]) =>
  [false, true].map((splits) => ({
    name: `${bundler}, ${splits ? 'split' : 'one file'}`,
    host: 'bundle',
    adapter: 'bundle',
    row,
    sources: 'esm',
    type: 'module',
    packages: [bundler, 'chai'],
    configs: ['bundle.mjs', 'second-entry.js'],
    config: { bundler, splits },
    byVariable: true,
    keepsCache: bundler === 'webpack',
    args: () => ['bundle.mjs'],
  })),
);
