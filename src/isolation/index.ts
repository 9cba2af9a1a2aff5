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
export { quietly } from './quietly';
export { putStubsBack, searchStubs, setStubsAside, snapshotOf, type SetAside } from './stubs';
