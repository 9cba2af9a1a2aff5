import { join } from 'node:path';
import { chromiumOptions } from '../support/chromium';
import { VITESTS } from '../support/runners';
import { sameOffAndOn } from './left-on/compare';

const PROVIDER = '@vitest/browser-playwright';

const inVitest = (major, ...args) => ({
  fixture: 'vitest',
  links: { vitest: VITESTS[major] },
  args: ['node_modules/vitest/vitest.mjs', 'run', ...args],
});

const withProjects = (major, ...args) => ({
  ...inVitest(major, '--config=projects.config.js', ...args),
  features: 4,
  transforms: ['src/caller.js'],
});

sameOffAndOn([
  ...Object.keys(VITESTS).map((major) => ({
    name: `Vitest ${major}: its mocks, snapshots and positions, and Vite's imports`,
    ...inVitest(major, '--update'),
    // One test fails, to show its stack.
    status: 1,
    features: 30,
    transforms: ['src/user.js', 'src/caller.js', 'src/in-source.js', 'test/positions.test.js'],
  })),
  {
    name: 'Vitest 5: tests that are listed and not run',
    ...inVitest(5),
    args: ['list.js'],
    features: 5,
    transforms: ['src/in-source.js', 'test/positions.test.js'],
  },
  {
    name: 'Vitest 5: browser mode',
    ...inVitest(5, '--config=browser.config.js'),
    links: { vitest: VITESTS[5], [PROVIDER]: join(VITESTS[5], '..', PROVIDER) },
    env: { LAUNCH_OPTIONS: JSON.stringify(chromiumOptions()) },
    features: 5,
    transforms: ['src/caller.js', 'src/automocked.js', 'src/universal.js'],
  },
  {
    name: 'Vitest 3: a workspace, with a reporter from the command line',
    ...withProjects(3, '--reporter=verbose'),
    env: { PROJECTS_KEY: 'workspace' },
  },
  {
    name: 'Vitest 5: each way to write a config, with no reporter named',
    ...withProjects(5),
  },
  {
    name: 'Vitest 4: no temporary folder',
    // Its default pool needs one itself.
    ...withProjects(4, '--pool=threads'),
    env: { LATER_TMPDIR: '/dev/null/absent' },
  },
]);
