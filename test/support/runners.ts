// Projects that Jest and Vitest run.
import { join } from 'node:path';
import { bin, createProject, installCopy, ROOT, TOOL_NODE, TOOLS } from './project';

const OLDER = join(ROOT, 'test/tools/older/node_modules');

export const JESTS = { 29: join(OLDER, 'jest'), 30: join(TOOLS, 'jest') };

export const VITESTS = {
  3: join(OLDER, 'vitest'),
  4: join(TOOLS, 'vitest'),
  5: join(ROOT, 'test/tools/apart/node_modules/vitest'),
};

const PINNED = join(ROOT, 'test/tools/pinned');

/**
 * Each folder has one exact Jest, Vitest and Vite. With the newest of each major above, they stand on both
 * sides of every change that the hosts' internals.ts know of.
 */
export const PINS = ['earliest', 'early', 'middle', 'late'].map((name) => ({
  modules: join(PINNED, name, 'node_modules'),
  versions: require(join(PINNED, name, 'package.json')).devDependencies,
}));

/** The package is linked, and so lies outside node_modules, which Jest leaves alone. */
export const JEST_BASE = {
  transformIgnorePatterns: ['/node_modules/', '/dist/'],
  cacheDirectory: '<rootDir>/node_modules/.jest',
};

function runnerOf(project, command) {
  return (args = [], env = {}) => {
    const { status, stdout, stderr } = project.run([...command, ...args], env, { node: TOOL_NODE });
    return { status, output: stdout + stderr };
  };
}

export function jestProject(files, packages = []) {
  const project = createProject(files, ['jest', ...packages]);
  return { ...project, jest: runnerOf(project, [bin('jest'), '--runInBand']) };
}

/** `config` is the text of more members for the default config. */
export function vitestProject(files, { version = 4, packages = [], config = '' } = {}) {
  const project = createProject(
    {
      'package.json': { type: 'module' },
      'vitest.config.js': `import expropriate from 'expropriate/vite'; export default { plugins: [expropriate()], test: { globals: true }, ${config} };`,
      ...files,
    },
    packages,
  );
  project.link('node_modules/vitest', VITESTS[version]);
  return { ...project, vitest: runnerOf(project, [join(VITESTS[version], 'vitest.mjs'), 'run']) };
}

/** A project with an installed copy of the package. `links` are folders by their names in node_modules. */
export function runnerProject(files, links, command, packages = []) {
  const project = createProject(files, packages);
  for (const [name, folder] of Object.entries(links)) project.link(`node_modules/${name}`, folder);
  installCopy(project);

  function run(args = [], env = {}) {
    const { status, stdout, stderr } = project.run([...command, ...args], env, { node: TOOL_NODE });
    return { status, output: stdout + stderr };
  }
  return { ...project, run, command };
}

export function assertPassed({ status, output }, count) {
  if (status !== 0 || !new RegExp(`Tests:? +${count} passed`).test(output)) {
    throw new Error(output.slice(0, 6000));
  }
}
