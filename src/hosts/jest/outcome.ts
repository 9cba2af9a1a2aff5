// Learns how one test file went, from the events that Jest hands to its environment.

interface TestEvent {
  name: string;
  test?: { errors: unknown[] };
}

export interface Environment {
  handleTestEvent?(event: TestEvent, state: unknown): unknown;
}

/** The errors of the file, or nothing if it passed. A file that could not be loaded has failed with none. */
export type Failures = () => unknown[] | undefined;

export function watchOutcome(environment: Environment): Failures {
  const errors: unknown[] = [];
  let isLoading = false;

  const { handleTestEvent } = environment;
  environment.handleTestEvent = function (event, state) {
    if (event.name === 'setup') isLoading = true;
    if (event.name === 'run_start') isLoading = false;
    if (event.name === 'test_done') errors.push(...(event.test?.errors ?? []));
    return handleTestEvent?.call(this, event, state);
  };
  return () => (isLoading || errors.length > 0 ? errors.flat() : undefined);
}
