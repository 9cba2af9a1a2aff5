// Says so if a `mock()` ends, or outlives the tests, without having had its effect.
import { warn } from '../../config/log';
import { lateMock, unusedMock } from '../../warnings';
import type { LoadedModule } from './loaded-modules';
import type { Request } from '../../mocks/modules';
import type { MockEntry } from '../../mocks/plan/entries';
import { matchesRule } from '../../mocks/plan/key-rules';

export interface Outcome {
  /** For each request that the mock does not answer. */
  notePassedOver(request: Request): void;
  report(): void;
}

interface Options {
  allowUnused: boolean;
  /** It can have an effect of which we never hear. */
  mayBeUsedUnseen: boolean;
}

const unreported = new Set<Outcome>();

function reportAtExit(): void {
  for (const outcome of unreported) outcome.report();
}

/** The modules that imported the real thing before the mock began. */
function earlyImporters({ key, test }: MockEntry, loaded: LoadedModule[]): LoadedModule[] {
  const isMockedItself = (file: string): boolean => matchesRule(key, file, test, file);
  return loaded
    .filter(({ file }) => file !== test && !isMockedItself(file))
    .filter(({ file, imported }) =>
      imported.some(([from, id]) => matchesRule(key, from, file, id)),
    );
}

export function watchOutcome(
  mock: MockEntry,
  loaded: LoadedModule[],
  { allowUnused, mayBeUsedUnseen }: Options,
): Outcome {
  let early = earlyImporters(mock, loaded);

  /** It says whether any of them is still what an import would give. */
  function warnOfEarly(modules: LoadedModule[]): boolean {
    const files = modules.filter((module) => module.isCurrent()).map(({ file }) => file);
    if (files.length > 0) warn(lateMock(mock.key.text, files));
    return files.length > 0;
  }

  let hasWarned = false;
  const outcome: Outcome = {
    // The real thing may be about to run, so this does not wait for the end.
    notePassedOver({ target }) {
      const handedOut = early.filter(({ file }) => file === target?.id);
      hasWarned = warnOfEarly(handedOut) || hasWarned;
      early = early.filter((module) => !handedOut.includes(module));
    },

    report() {
      if (!unreported.delete(outcome)) return;
      if (unreported.size === 0) process.off('exit', reportAtExit);

      const isUsed = mock.used || mayBeUsedUnseen;
      // A copy gets the mock at any depth, and is then what the test runs.
      if (hasWarned || mock.reachedCopy || (isUsed && allowUnused)) return;
      if (warnOfEarly(early)) return;
      if (!isUsed && !allowUnused) warn(unusedMock(mock.key.text));
    },
  };

  if (unreported.size === 0) process.on('exit', reportAtExit);
  unreported.add(outcome);
  return outcome;
}
