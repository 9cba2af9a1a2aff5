// Generated runs of everything that can be undone, with node:test's spies and sinon's.
import { createRequire } from 'node:module';
import { mock as tracker } from 'node:test';
import { expropriate, mock, partial, replace, replaceImports, restoreAll } from 'expropriate';
import fc from 'fast-check';
import sinon from 'sinon';
import { deepEqual, equal } from '../check.js';
import { behaviour, warns } from '../suite.js';
import commonJs from './fixtures/sequences/prices.cjs';
import * as esm from './fixtures/sequences/prices.js';

const require = createRequire(import.meta.url);

const USER = './fixtures/sequences/user.cjs';
const MODULES = [esm, commonJs];
const FAKES = [0, 1, 2].map((n) => () => `fake ${n}`);

/** Each gives its undo, if it has one. */
const ACTIONS = {
  write(module, name, fake) {
    expropriate(module)[name] = fake;
  },
  replace: (module, name, fake) => replace(module, { [name]: fake, NAME: fake() }),
  replaceImports: (module, _, fake) =>
    replaceImports(module, { './dep.cjs': partial({ query: fake }) }),
  mock(_, __, fake) {
    const undo = mock('./fixtures/sequences/dep.cjs', { query: fake }, { allowUnused: true });
    require(USER);
    return undo;
  },
  'sinon.stub'(module, name) {
    if (expropriate(module)[name].isSinonProxy) return undefined;
    return sinon.stub(expropriate(module), name).restore;
  },
  'stub.value'(module, _, fake) {
    const stub = sinon.stub(expropriate(module), 'NAME').value(`stub ${fake()}`);
    return () => stub.restore();
  },
  'mock.method'(module, name, fake) {
    const spy = tracker.method(expropriate(module), name, fake);
    return () => spy.mock.restore();
  },
  restoreAll: () => restoreAll(),
};

const STEP = fc.tuple(
  fc.constantFrom(...Object.keys(ACTIONS), 'undo', 'undo'),
  fc.nat(1),
  fc.constantFrom('price', 'query'),
  fc.nat(2),
  fc.nat(),
);

function endsReal(steps, last) {
  delete require.cache[require.resolve(USER)];
  const pending = [];
  const endOne = (n) => pending.splice(n % pending.length, 1)[0]?.();

  for (const [action, module, name, fake, n] of steps) {
    if (action === 'undo') endOne(n);
    const undo = ACTIONS[action]?.(MODULES[module], name, FAKES[fake]);
    if (typeof undo === 'function') pending.push(undo);
  }
  pending.push(restoreAll);
  while (pending.length > 0) endOne(last);

  for (const module of MODULES) deepEqual(module.run(), ['real', 'real', 'real', 'real']);
  equal(require(USER).run(), 'real');
}

behaviour('mock: after any run of writes, mocks, spies and undos, everything is real', () => {
  const property = fc.property(fc.array(STEP, { maxLength: 14 }), fc.nat(), endsReal);
  fc.assert(property, { seed: 20261221, numRuns: 2000 });

  // A second mock() does come late for the module that took the first.
  warns(/LATE_MOCK: .*: \S*sequences\/user\.cjs\. Get a copy/);
});
