import expropriate from 'expropriate/vite';

const cache = { fsModuleCache: true, fsModuleCachePath: 'node_modules/.modules' };
const cacheOf = { 3: {}, 4: { experimental: cache }, 5: cache };

export default {
  plugins: [expropriate()],
  test: { globals: true, ...cacheOf[process.env.MAJOR] },
};
