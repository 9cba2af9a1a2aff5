import { existsSync, readFileSync } from 'node:fs';
import expropriate from 'expropriate/vite';

const { adapter, config, launchOptions } = JSON.parse(readFileSync('set-up.json', 'utf8'));

async function inChromium() {
  const { playwright } = await import('@vitest/browser-playwright');
  const provider = playwright({ launchOptions });
  return { enabled: true, headless: true, instances: [{ browser: 'chromium' }], provider };
}

async function compilers() {
  if (existsSync('behaviours/vue')) return (await import('@vitejs/plugin-vue')).default();
  if (!existsSync('behaviours/svelte')) return [];
  const { svelte } = await import('@sveltejs/vite-plugin-svelte');
  return svelte();
}

export default {
  plugins: [await compilers(), expropriate()],
  resolve: { alias: { '@': `${import.meta.dirname}/behaviours` } },
  // The tools are linked in from outside the project.
  server: { fs: { strict: false } },
  test: {
    include: [adapter],
    reporters: ['default'],
    coverage: { reporter: ['lcovonly', 'json-summary'] },
    ...(launchOptions && { browser: await inChromium() }),
    ...config,
  },
};
