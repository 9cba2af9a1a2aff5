// Keeps our own work apart from the test's: from its stubs, its module cache and our own hooks.
// That lets the rest of the code be ordinary. Each level includes the one before it:
// `withBuiltins`, `unstubbed`, `privately`.
export {
  acceptWrapper,
  hasMisleadingPrototypes,
  isLoaderToBeReal,
  restubbed,
  stuckBuiltin,
  unstubbed,
  withBuiltins,
} from './levels';
export { isWorkingPrivately, onFirstNeed, privately } from './private-modules';
export { putStubsBack, searchStubs, setStubsAside, snapshotOf, type SetAside } from './stubs';

/** Runs `work` without the experimental warning of an API that the user did not ask for. */
export function quietly<T>(work: () => T): T {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return work();
  } finally {
    process.emitWarning = emitWarning;
  }
}
