import assert from 'node:assert/strict';
import { afterEach, test } from 'node:test';
import { expropriate, load, restoreAll } from 'expropriate';
import * as cart from '../src/cart.js';
import { roundCents } from '../src/price.js';

const tea = { sku: 'tea', price: 2.5, quantity: 2 };
afterEach(restoreAll);

test('ESM: a tagged function is imported like any other', () => {
  assert.equal(roundCents(1.239), 1.24);
});

test('ESM: the handle calls a private function and replaces a const', () => {
  const inside = expropriate(cart);
  assert.equal(inside.lineTotal(tea), 5);
  inside.MAX_ITEMS = 1;
  assert.throws(() => cart.checkout([tea, tea]), /too many items/);
});

test('ESM: a copy gets a mocked dependency', async () => {
  const copy = await load('../src/cart.js', { mocks: { './stock.cjs': { reserve() {} } } });
  assert.equal(copy.checkout([{ ...tea, quantity: 100 }]), 300);
});
