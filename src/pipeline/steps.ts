// Node's hooks come in a synchronous and an asynchronous kind. Code that serves both is written
// once, as a generator that yields whatever may be a promise.

export type Steps<T> = Generator<unknown, T, unknown>;

export type MaybePromise<T> = T | Promise<T>;

export function* awaited<T>(value: MaybePromise<T>): Steps<T> {
  return (yield value) as T;
}

export function runSync<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

export async function runAsync<T>(steps: Steps<T>): Promise<T> {
  let step = steps.next();
  while (!step.done) {
    // A rejection is thrown inside the generator, where a synchronous hook would have thrown it.
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error: unknown) => steps.throw(error),
    );
  }
  return step.value;
}
