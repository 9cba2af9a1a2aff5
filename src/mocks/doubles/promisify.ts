// Some of Node's functions carry their own promise form, which calls the real function. A double
// gets one of the same shape that calls the double.
import type { Callable } from './receivers';

export const PROMISIFY = Symbol.for('nodejs.util.promisify.custom');

type Settle = (value: unknown) => void;
type Form = (double: Callable, args: unknown[], resolve: Settle, reject: Settle) => unknown;

const errorFirst: Form = (double, args, resolve, reject) =>
  double(...args, (error: unknown, value: unknown) => (error ? reject(error) : resolve(value)));

const withOutput: Form = (double, args, resolve, reject) =>
  double(...args, (error: object | null, stdout: unknown, stderr: unknown) => {
    if (error) reject(Object.assign(error, { stdout, stderr }));
    // A fake that was written for a plain promisify passes the result whole.
    else resolve(stderr === undefined && typeof stdout === 'object' ? stdout : { stdout, stderr });
  });

const FORMS = new Map<string, Form>([
  ['exec', withOutput],
  ['execFile', withOutput],
  ['exists', (double, args, resolve) => double(...args, resolve)],
  ['setTimeout', (double, [delay, value], resolve) => double(() => resolve(value), delay)],
  ['setImmediate', (double, [value], resolve) => double(() => resolve(value))],
]);

export function promiseForm(double: Callable, realName: string): Callable {
  const form = FORMS.get(realName) ?? errorFirst;
  return (...args) => new Promise((resolve, reject) => form(double, args, resolve, reject));
}
