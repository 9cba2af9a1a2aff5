import type { Runner } from '../common/runner';

/** The builder sets this global before it has Vitest run a spec. */
const SET_BY_BUILDER = Symbol.for('@angular/cli/testbed-setup');

export const INSTEAD_OF_MOCKS =
  "Angular bundles the sources before the tests run. Use replace(), replaceImports() or TestBed's providers.";

/**
 * A spec that was built with expropriate gets the API of in-test.ts, which never looks for a runner.
 * So if this one is found, the spec was built without it, and `isSetUp` is always false.
 */
export const angularRunner: Runner = {
  name: 'ng',
  isRunning: () => SET_BY_BUILDER in globalThis,
  leavesApiToNode: true,
  isSetUp: () => false,
  needsPlugin: (args) => ['test', 't'].includes(args[0]) && !args.includes('--list-tests'),
  switchOn: () => 'run: expropriate run ng test',
  addPlugin: () =>
    'Run: expropriate run ng test. It takes the builder @angular/build:unit-test or @angular/build:karma, of Angular 21 or later.',
  mocks: () => undefined,
  fixForMocks: () => INSTEAD_OF_MOCKS,
};
