import { privately } from '../isolation';
import { once } from '../shared/once';

type Transform = typeof import('../transform');

const load = once((): Transform => require('../transform'));

/** Loads the transform and its parser on first use. A run with a warm cache never does. */
export const withTransform = <T>(work: (transform: Transform) => T): T =>
  privately(() => work(load()));
