// Runs each of a load's ES modules once, as Vite's module runner does. An import waits for its
// module, unless that is in turn waiting for the importer.
import type { Namespace } from './internals';

export interface Evaluation {
  namespace: Namespace;
  done: Promise<unknown>;
  waitsFor: Set<Evaluation>;
}

export interface Evaluable {
  namespace: Namespace;
  run(self: Evaluation): Promise<unknown>;
}

/** `importer` is absent for an import that no module is waiting for. */
export type Evaluate = (
  key: string,
  make: () => Evaluable,
  importer: Evaluation | undefined,
) => Promise<{ namespace: Namespace }>;

function isWaitingFor(start: Evaluation, other: Evaluation): boolean {
  const reached = new Set([start]);
  for (const each of reached) each.waitsFor.forEach((next) => reached.add(next));
  return reached.has(other);
}

export function createEvaluations(): Evaluate {
  const evaluations = new Map<string, Evaluation>();

  function start(key: string, { namespace, run }: Evaluable): Evaluation {
    // It starts a tick later, when its importer is known to wait for it.
    const done = Promise.resolve().then(() => run(evaluation));
    const evaluation: Evaluation = { namespace, done, waitsFor: new Set() };
    evaluations.set(key, evaluation);
    return evaluation;
  }

  return async (key, make, importer) => {
    const evaluation = evaluations.get(key) ?? start(key, make());
    if (importer && isWaitingFor(evaluation, importer)) return evaluation;

    importer?.waitsFor.add(evaluation);
    try {
      await evaluation.done;
    } finally {
      importer?.waitsFor.delete(evaluation);
    }
    return evaluation;
  };
}
