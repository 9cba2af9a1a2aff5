import { expropriate, replace, restoreAll } from 'expropriate';
import sinon from 'sinon';
import { deepEqual, equal, errorOf, match } from '../check.js';
import { behaviour } from '../suite.js';
import * as bindings from './fixtures/bindings.js';

const resultOfFn = () => bindings.all()[3];

behaviour("spies: the host's own see a call inside the module, and restore it", ({ spyOn }) => {
  const inside = expropriate(bindings);
  const original = inside.fn;
  const spy = spyOn(inside, 'fn', () => 'spy');
  equal(resultOfFn(), 'spy');
  equal(spy.callCount(), 1);
  spy.restore();
  equal(inside.fn, original);
});

behaviour("spies: a spy's restore, an undo and restoreAll may come in any order", ({ spyOn }) => {
  const inside = expropriate(bindings);
  const undo = replace(bindings, { fn: () => 'replaced' });
  const spy = spyOn(inside, 'fn', () => 'spy');
  undo();
  spy.restore();
  equal(resultOfFn(), 4);

  const later = spyOn(inside, 'fn', () => 'spy');
  restoreAll();
  equal(resultOfFn(), 4);
  later.restore();
  equal(resultOfFn(), 4);
});

behaviour("spies: sinon's second restore does not bring an undone fake back", () => {
  const sandbox = sinon.createSandbox();
  const undo = replace(bindings, { fn: () => 'replaced' });
  sandbox.stub(expropriate(bindings), 'fn').restore();
  undo();
  sandbox.restore();
  equal(resultOfFn(), 4);
});

behaviour('spies: one on a mistyped name is an error', ({ spyOn }) => {
  const inside = expropriate(bindings);
  match(errorOf(() => spyOn(inside, 'fnn', () => 0)).message, /fnn|must be a method/);
});

behaviour('spies: sinon stubs, spies, replaces and restores', () => {
  const inside = expropriate(bindings);
  const original = inside.fn;

  sinon.stub(inside, 'fn').returns('stub');
  sinon.stub(inside, 'c').value('value');
  deepEqual(bindings.all(), [1, 2, 'value', 'stub', 5]);
  sinon.restore();
  deepEqual(bindings.all(), [1, 2, 3, 4, 5]);

  const watched = sinon.spy(inside, 'fn');
  bindings.all();
  equal(watched.calledOnce, true);
  sinon.restore();

  sinon.replace(inside, 'fn', sinon.fake.returns(0));
  equal(resultOfFn(), 0);
  sinon.restore();
  equal(inside.fn, original);
});
