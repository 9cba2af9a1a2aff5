import { expropriate, replace, restoreAll } from 'expropriate';
import { deepEqual, equal, errorOf, match, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import { Partly } from './fixtures/inner-tags.js';
import { Base, Child } from './fixtures/members.js';

behaviour('members: fields, accessors and methods of one instance, the nearest class first', () => {
  const [child, bystander] = [new Child(), new Child()];
  const inside = expropriate(child);
  inside['#count'] = 5;
  equal(inside['#tick'](), 6);
  equal(inside['#double'], 12);
  equal(inside['#shared'], 'child');

  const { '#tick': tick } = inside;
  equal(tick(), 7);
  inside['#label'] = 'set';
  deepEqual(child.read(), [7, 'set']);
  deepEqual(bystander.read(), [0, 'base']);

  restoreAll();
  deepEqual(child.read(), [0, 'base']);
});

behaviour('members: static ones, through a subclass too', () => {
  expropriate(Child)['#made'] = 9;
  new Child();
  equal(expropriate(Base)['#made'], 10);
  expropriate(Child)['#reset']();
  equal(expropriate(Base)['#made'], 0);
});

behaviour('members: what cannot be written or reached says why', () => {
  const inside = expropriate(new Child());
  const noMethods = /JavaScript does not let a private method be replaced/;
  refuses(() => (inside['#tick'] = () => {}), 'READ_ONLY', noMethods);
  refuses(() => (inside['#double'] = 1), 'READ_ONLY', /no setter/);
  refuses(() => inside['#secret'], 'NO_BINDING', /@expropriate false/);
  refuses(() => inside['#made'], 'NO_BINDING');
});

behaviour('members: one that cannot be written takes the value that it has', () => {
  const child = new Child();
  const inside = expropriate(child);
  const { '#tick': tick, '#double': double } = inside;
  inside['#tick'] = tick;
  Object.defineProperty(inside, '#tick', { value: tick });
  replace(child, { '#double': double })();
  deepEqual([inside['#tick'](), inside['#double']], [1, 2]);
});

behaviour('members: a spy that is refused fails alone, and not its restore', ({ spyOn }) => {
  const inside = expropriate(new Child());
  // The runner restores this one as the file ends.
  match(errorOf(() => spyOn(inside, '#tick', () => 0)).message, /private method/);

  // This is what a library does. By the restore, the member has another value.
  const { value: found } = Object.getOwnPropertyDescriptor(inside, '#double');
  refuses(() => (inside['#double'] = 5), 'READ_ONLY');
  inside['#tick']();
  inside['#double'] = found;
  equal(inside['#double'], 2);
  refuses(() => (inside['#double'] = found), 'READ_ONLY');
});

behaviour('members: a class and its instances gain no property', () => {
  deepEqual(Reflect.ownKeys(new Child()), []);
  deepEqual(Reflect.ownKeys(Child).sort(), ['length', 'name', 'prototype']);
  deepEqual(Reflect.ownKeys(Child.prototype), ['constructor']);
});

behaviour('members: a tag on one needs no file mark', () => {
  const inside = expropriate(new Partly());
  equal(inside['#open'], 1);
  refuses(() => inside['#closed'], 'NO_BINDING', /tag/);
});
