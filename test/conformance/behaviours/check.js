// The few assertions that the behaviours need. node:assert is not there in a browser.
const show = (value) =>
  typeof value === 'function' ? `function ${value.name}` : JSON.stringify(value);

const isContainer = (value) => typeof value === 'object' && value !== null;

function isAlike(actual, expected) {
  if (!isContainer(actual) || !isContainer(expected)) return Object.is(actual, expected);
  if (Array.isArray(actual) !== Array.isArray(expected)) return false;
  const names = Object.keys(expected);
  if (Object.keys(actual).length !== names.length) return false;
  return names.every((name) => name in actual && isAlike(actual[name], expected[name]));
}

function equal(actual, expected) {
  if (!Object.is(actual, expected)) throw new Error(`${show(actual)} is not ${show(expected)}`);
}

function deepEqual(actual, expected) {
  if (!isAlike(actual, expected)) throw new Error(`${show(actual)} is unlike ${show(expected)}`);
}

function match(text, pattern) {
  if (!pattern.test(text)) throw new Error(`${show(text)} does not match ${pattern}`);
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

async function rejects(promise, code, message) {
  const error = await promise.then(
    () => new Error('it did not reject'),
    (thrown) => thrown,
  );
  isRefusal(error, code, message);
}

export { equal, deepEqual, match, errorOf, refuses, rejects };
