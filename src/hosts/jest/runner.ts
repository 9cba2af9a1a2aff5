import { inConfig, switchOnIn, type Runner } from '../runner';

/** The global in which our runtime offers the mocks to the tests. */
export const MOCKS_IN_JEST = Symbol.for('expropriate.mocks');

const isJestSymbol = ({ description = '' }: symbol): boolean =>
  description.startsWith('jest') || description.startsWith('$$jest');

// It is not named `jest`, which Jest declares in every file that it runs, this one too.
export const jestRunner: Runner = {
  name: 'jest',
  // Its variable also reaches a process that a test spawns, but its globals do not.
  isRunning: () => Object.getOwnPropertySymbols(globalThis).some(isJestSymbol),
  switchOn: switchOnIn('jest'),
  addPlugin: inConfig(
    "In jest.config.js, wrap the whole config, and each project's: module.exports = require('expropriate/jest').withExpropriate(config).",
  ),
  mocks: () => Reflect.get(globalThis, MOCKS_IN_JEST)?.(),
  fixForMocks: () => "Wrap the config in withExpropriate(), and leave its option 'runtime' unset.",
};
