import { auto, lazy, load, mock, mocksOf, partial } from 'expropriate';
import { deepEqual } from '../check.js';
import { sources } from '../set-up.js';
import { behaviour } from '../suite.js';

const query = () => 'fake';

/** Each with what it answers. */
const DOUBLES = {
  partial: [() => partial({ query }), 'fake'],
  'what partial keeps': [() => partial({}), 'real'],
  auto: [() => auto(() => query), 'fake'],
  lazy: [() => lazy(() => partial({ query })), 'fake'],
};

function checkSpy(spyOn, copy, double, [kind, answer]) {
  const spy = spyOn(double, 'query', () => 'spy');
  const during = copy.find();
  spy.restore();
  // Plain CommonJS has taken the function out by now.
  const expected = sources === 'commonjs' ? answer : 'spy';
  deepEqual([kind, during, copy.find()], [kind, expected, answer]);
}

behaviour(
  'load: a spy on the double of a helper reaches the copy, and can be restored',
  async ({ spyOn }) => {
    for (const [kind, [make, answer]] of Object.entries(DOUBLES)) {
      const copy = await load('./fixtures/repo.js', { mocks: { './store.js': make() } });
      checkSpy(spyOn, copy, mocksOf(copy)['./store.js'], [kind, answer]);
    }
  },
);

behaviour(
  'mock: a spy on the double of a helper reaches a copy, and can be restored',
  async ({ spyOn }) => {
    for (const [kind, [make, answer]] of Object.entries(DOUBLES)) {
      const undo = mock('./fixtures/store.js', make());
      const copy = await load('./fixtures/repo.js');
      checkSpy(spyOn, copy, mocksOf(copy)['./fixtures/store.js'], [kind, answer]);
      undo();
    }
  },
);
