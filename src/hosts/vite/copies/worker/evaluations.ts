// Runs each of a load's ES modules once, as Vite's module runner does. An import waits for its
// module, unless that is in turn waiting for the importer.
import type { Imported, Namespace } from '../../../../copies/host';

export interface Evaluation extends Imported {
  waitsFor: Set<Evaluation>;
}

function isWaitingFor(start: Evaluation, other: Evaluation): boolean {
  const reached = new Set([start]);
  for (const each of reached) each.waitsFor.forEach((next) => reached.add(next));
  return reached.has(other);
}

/** The result imports the module. `importer` is absent for an import that no module is waiting for. */
export function evaluatedOnce(
  namespace: Namespace,
  run: (self: Evaluation) => Promise<void>,
): (importer: Evaluation | undefined) => Promise<Imported> {
  const evaluation: Evaluation = { namespace, waitsFor: new Set() };
  let done: Promise<void> | undefined;

  return async (importer) => {
    // It starts a tick later, when its importer is known to wait for it.
    done ??= Promise.resolve().then(() => run(evaluation));
    if (importer && isWaitingFor(evaluation, importer)) return evaluation;

    importer?.waitsFor.add(evaluation);
    try {
      await done;
    } finally {
      importer?.waitsFor.delete(evaluation);
    }
    return evaluation;
  };
}
