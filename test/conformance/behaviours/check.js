// The few assertions that the behaviours need. node:assert is not there in a browser.
const isContainer = (value) => typeof value === 'object' && value !== null;

/** Such as `Map` or `Date`. Unlike `instanceof`, this holds across the realms of Jest. */
const tagOf = (value) => Object.prototype.toString.call(value).slice('[object '.length, -1);

function printable(_, value) {
  if (typeof value === 'function') return `function ${value.name}`;
  if (['undefined', 'symbol', 'bigint'].includes(typeof value)) return `<${String(value)}>`;
  if (['Map', 'Set'].includes(tagOf(value))) return { [tagOf(value)]: [...value] };
  return ['Error', 'RegExp'].includes(tagOf(value)) ? String(value) : value;
}

function show(value) {
  try {
    return JSON.stringify(value, printable);
  } catch {
    return `a ${tagOf(value)} that cannot be printed`;
  }
}

/** Each realm has an `Object` of its own, so classes are compared by name. */
function classesOf(value) {
  const prototype = Object.getPrototypeOf(value);
  return prototype ? `${prototype.constructor?.name} ${classesOf(prototype)}` : '';
}

/** What each kind of object holds beside its properties. */
const CONTENTS = {
  Object: () => undefined,
  Module: () => undefined,
  Array: (array) => array.length,
  Map: (map) => [...map],
  Set: (set) => [...set],
  Date: (date) => date.getTime(),
  RegExp: String,
  Error: String,
};

const keysOf = (value) =>
  Reflect.ownKeys(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));

function isAlike(actual, expected) {
  if (Object.is(actual, expected)) return true;
  if (!isContainer(actual) || !isContainer(expected)) return false;
  if (tagOf(actual) !== tagOf(expected) || classesOf(actual) !== classesOf(expected)) return false;

  // Nothing shows what a promise or a WeakMap holds, so it is like itself alone.
  const contentsOf = CONTENTS[tagOf(actual)];
  if (!contentsOf || !isAlike(contentsOf(actual), contentsOf(expected))) return false;

  const [actualKeys, keys] = [keysOf(actual), keysOf(expected)];
  if (actualKeys.length !== keys.length) return false;
  return keys.every((key) => actualKeys.includes(key) && isAlike(actual[key], expected[key]));
}

function ok(value) {
  if (!value) throw new Error(`${show(value)} is not truthy`);
}

function notEqual(actual, other) {
  if (Object.is(actual, other)) throw new Error(`both are ${show(actual)}`);
}

function equal(actual, expected) {
  if (!Object.is(actual, expected)) throw new Error(`${show(actual)} is not ${show(expected)}`);
}

function deepEqual(actual, expected) {
  if (!isAlike(actual, expected)) throw new Error(`${show(actual)} is unlike ${show(expected)}`);
}

function match(text, pattern) {
  if (typeof text !== 'string' || !pattern.test(text)) {
    throw new Error(`${show(text)} does not match ${pattern}`);
  }
}

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error(`${action} did not throw`);
}

/** `code` is what follows `ERR_EXPROPRIATE_`. */
function isRefusal(error, code, message = /./) {
  if (error.code !== `ERR_EXPROPRIATE_${code}`) throw new Error(`not ${code}: ${error.stack}`);
  match(error.message, message);
}

const refuses = (action, code, message) => isRefusal(errorOf(action), code, message);

async function rejectionOf(promise) {
  try {
    await promise;
  } catch (error) {
    return error;
  }
  throw new Error('it did not reject');
}

const rejects = async (promise, code, message) =>
  isRefusal(await rejectionOf(promise), code, message);

export { ok, equal, notEqual, deepEqual, match, errorOf, rejectionOf, refuses, rejects };
