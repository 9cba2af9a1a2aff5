/* global expect, it, jasmine, spyOn */
import '../behaviours/chosen.js';
import { runIn } from '../behaviours/suite.js';

/** Jasmine restores only when a spec ends, by writing back what it found. Here that write is made early. */
function spyOnInJasmine(object, name, fake) {
  const found = object[name];
  let isRestored = false;
  const set = (_, key, value) => isRestored || Reflect.set(object, key, value);
  const spy = spyOn(new Proxy(object, { set }), name).and.callFake(fake);

  function restore() {
    object[name] = found;
    isRestored = true;
  }
  return { callCount: () => spy.calls.count(), restore };
}

/** Jasmine's `expect` does not throw. A matcher is how a test gets its comparison and its printer. */
function assertEqual(actual, expected) {
  let mistake;
  jasmine.addMatchers({
    toBeCompared: (tools) => ({
      compare() {
        if (!tools.equals(actual, expected)) mistake = `${tools.pp(actual)} is unlike it`;
        return { pass: true };
      },
    }),
  });
  expect().toBeCompared();
  if (mistake) throw new Error(mistake);
}

runIn(it, {
  spyOn: spyOnInJasmine,
  assertions: [assertEqual],
});
