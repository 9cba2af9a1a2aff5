// The runners in which generated projects are run. Each `.mjs` file at the root may be a test file.
import { join } from 'node:path';
import { createProject, installCopy, TOOL_NODE } from '../../support/project';
import { JESTS, VITESTS } from '../../support/runners';

/** A version is a major, or one of `PINS`. */
const folderOf = (tool, version) =>
  version.modules ? join(version.modules, tool) : { jest: JESTS, vitest: VITESTS }[tool][version];

const nameOf = (tool, version) => version.versions?.[tool] ?? version;

/** `plugin` is the file of one more. */
export const vitest = (version, pool, config = {}, plugin = '') => ({
  name: `Vitest ${nameOf('vitest', version)}, ${pool}`,
  links: { vitest: folderOf('vitest', version) },
  files: {
    'vitest.config.mjs': `import expropriate from 'expropriate/vite';
      ${plugin ? `import plugin from '${plugin}';` : 'const plugin = [];'}
      export default { plugins: [plugin, expropriate()], test: ${JSON.stringify({ globals: true, pool, include: ['*.mjs'], ...config })} };`,
  },
  args: [join(folderOf('vitest', version), 'vitest.mjs'), 'run'],
});

const jest = (version, config) => ({
  links: { jest: folderOf('jest', version) },
  files: {
    'jest.config.cjs': `module.exports = require('expropriate/jest').withExpropriate(${JSON.stringify(
      {
        testMatch: ['<rootDir>/*.mjs'],
        moduleFileExtensions: ['js', 'mjs', 'cjs'],
        cacheDirectory: '<rootDir>/node_modules/.jest',
        ...config,
      },
    )});`,
  },
  args: [join(folderOf('jest', version), 'bin/jest.js'), '--runInBand'],
});

export const inEsMode = (version, config = {}) => ({
  ...jest(version, { transform: {}, ...config }),
  name: `Jest ${nameOf('jest', version)}, ESM mode`,
  env: { NODE_OPTIONS: '--experimental-vm-modules' },
});

const PRESETS = [['@babel/preset-env', { targets: { node: 'current' }, modules: 'commonjs' }]];

export const withBabel = (major) => ({
  ...jest(major, { transform: { '\\.[cm]js$': ['babel-jest', { presets: PRESETS }] } }),
  name: `Jest ${major}, Babel`,
  links: { jest: JESTS[major], 'babel-jest': join(JESTS[major], '../babel-jest') },
  packages: ['@babel/preset-env'],
});

/** Its `run` has the runner run one test file, and gives what that wrote to results.json. */
export function projectIn({ files, packages, links, args, env }, generated) {
  const project = createProject({ ...generated, ...files }, packages);
  for (const [name, folder] of Object.entries(links)) project.link(`node_modules/${name}`, folder);
  installCopy(project);

  function run(file, more = {}) {
    const { stderr } = project.pass([...args, file], { ...env, ...more }, { node: TOOL_NODE });
    return { stderr, results: JSON.parse(project.read('results.json')) };
  }
  return { dir: project.dir, run };
}
