// A runner may answer only asynchronously, while a plan is made in one go. So the plan is rehearsed:
//
//   1st try: app.js is not described yet      -> ask, and wait
//   2nd try: nor are its db.js and mail.js    -> ask for both at once, and wait
//   3rd try: nothing is lacking, so this result counts
import { NOT_YET } from '../../mocks/host';
import { awaited, type Steps } from '../../pipeline/steps';
import { createMemo, type Key } from './memo';

export type Outcome = { answer: unknown } | { error: unknown };

/** Each gives one outcome for each question. */
export interface Source<Question> {
  later(questions: Question[]): Promise<Outcome[]>;
  /** It blocks. A runner may have no such way. */
  now?(questions: Question[]): Outcome[];
}

export interface Answers<Question> {
  /** For an answer that is not in, it throws in a rehearsal, and otherwise blocks. */
  get(question: Question): unknown;
  /** Whether `get` can do without blocking. */
  canGet(question: Question): boolean;
  /** For an answer that came along with another. */
  learn(question: Question, answer: unknown): void;
  /** Repeats `work` until it lacks no answer. It must change nothing that outlives it. */
  rehearse<T>(work: () => T, options: { canAwait: boolean }): Steps<T>;
  clear(): void;
}

interface Slot {
  outcome?: Outcome;
}

function outcomeOf(work: () => unknown): Outcome {
  try {
    return { answer: work() };
  } catch (error) {
    return { error };
  }
}

function unwrap(outcome: Outcome): unknown {
  if ('error' in outcome) throw outcome.error;
  return outcome.answer;
}

export function createAnswers<Question extends Key>(source: Source<Question>): Answers<Question> {
  const slots = createMemo<Slot>();
  const slotOf = (key: Key): Slot => slots(key, () => ({}));
  /** It is there during a rehearsal. */
  let lacking: Map<Slot, Question> | undefined;

  function get(question: Question): unknown {
    const slot = slotOf(question);
    if (!slot.outcome && lacking) {
      lacking.set(slot, question);
      throw NOT_YET;
    }
    slot.outcome ??= source.now!([question])[0];
    return unwrap(slot.outcome);
  }

  function* rehearse<T>(work: () => T, { canAwait }: { canAwait: boolean }): Steps<T> {
    if (!canAwait && !source.now) return work();

    for (;;) {
      const lacked = new Map<Slot, Question>();
      const outer = lacking;
      lacking = lacked;
      const outcome = outcomeOf(work);
      lacking = outer;
      if (lacked.size === 0) return unwrap(outcome) as T;

      const questions = [...lacked.values()];
      const outcomes = canAwait ? yield* awaited(source.later(questions)) : source.now!(questions);
      [...lacked.keys()].forEach((slot, index) => (slot.outcome ??= outcomes[index]));
    }
  }

  return {
    get,
    canGet: (question) => Boolean(lacking ?? slotOf(question).outcome),
    learn: (question, answer) => void (slotOf(question).outcome ??= { answer }),
    rehearse,
    clear: slots.clear,
  };
}
