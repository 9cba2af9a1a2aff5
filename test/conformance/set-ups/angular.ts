import {
  ANGULAR_MAJORS,
  angularLinks,
  chromiumForKarma,
  NG_OFFLINE,
  ngOf,
} from '../../support/angular';

/** The fixtures are JavaScript under another name, so their types are not checked. */
const tsconfig = (isolatedModules) => ({
  compilerOptions: {
    target: 'es2022',
    module: 'preserve',
    noCheck: true,
    types: [],
    isolatedModules,
    paths: { '@/*': ['./behaviours/*'] },
  },
  include: ['behaviours', 'adapters', '*.spec.ts'],
});

function workspace(test) {
  const build = {
    builder: '@angular/build:application',
    options: { browser: 'main.spec.ts', tsConfig: 'tsconfig.json', index: false },
    configurations: { development: { optimization: false } },
  };
  const app = { projectType: 'application', root: '', sourceRoot: '.', architect: { build, test } };
  return { version: 1, cli: { analytics: false }, projects: { app } };
}

const RUNNERS = {
  Vitest: {
    adapter: 'vitest',
    builder: '@angular/build:unit-test',
    options: { reporters: ['default'], coverageReporters: ['lcovonly', 'json-summary'] },
    coverageFlag: '--coverage',
    coverageFolder: 'coverage/app',
  },
  Karma: {
    adapter: 'jasmine',
    builder: '@angular/build:karma',
    options: { karmaConfig: 'karma.conf.cjs', progress: false },
    coverageFlag: '--code-coverage',
  },
};

function angular(major, runner) {
  const { adapter, builder, options, coverageFlag, coverageFolder } = RUNNERS[runner];
  const common = { tsConfig: 'tsconfig.json', include: ['main.spec.ts'] };
  return {
    name: `Angular ${major}, ${runner}`,
    host: 'angular',
    runner,
    adapter,
    row: 'Angular',
    sources: 'typescript',
    type: 'module',
    groups: ['runners'],
    links: angularLinks(major),
    configs: ['karma.conf.cjs'],
    env: { ...NG_OFFLINE, ...chromiumForKarma() },
    files: {
      'angular.json': workspace({ builder, options: { ...common, ...options } }),
      // `ng new` sets this option, and the builder compiles in another way without it.
      'tsconfig.json': tsconfig(major === ANGULAR_MAJORS.at(-1) || runner === 'Karma'),
      'main.spec.ts': `import './adapters/${adapter}.ts';`,
    },
    args: () => [ngOf(major), 'test', '--watch=false'],
    coverageFolder,
    coverage: { its: (args) => [...args, coverageFlag] },
  };
}

export const ANGULAR_SET_UPS = ANGULAR_MAJORS.flatMap((major) =>
  Object.keys(RUNNERS).map((runner) => angular(major, runner)),
);
