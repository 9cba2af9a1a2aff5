import { expropriate } from 'expropriate';
import * as price from './price';
import { round } from './price';

it('has the types of private names', () => {
  // @ts-expect-error: there is no such binding
  expect(() => expropriate(price).unknown).toThrow();
  expect(round(1.2)).toBe(1);
});
