import { expropriate, replace } from 'expropriate';
import { mount } from 'svelte';
import { equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as store from './fixtures/store.svelte.js';
import * as weight from './fixtures/Weight.svelte';

function shownBy(component, props) {
  const target = globalThis.document.createElement('p');
  mount(component, { target, props });
  return target.textContent;
}

behaviour("naming: a component's namespace names its module script", () => {
  equal(expropriate(weight).UNIT, 'kg');
});

behaviour('Svelte: a constant whose value is inlined in the markup is refused', () => {
  refuses(() => replace(weight, { UNIT: 'lb' }), 'READ_ONLY', /inlined/);
  refuses(() => replace(weight, { PREFIX: 'gross' }), 'READ_ONLY', /inlined/);
});

behaviour('Svelte: any other constant is written, and the markup sees it', () => {
  replace(weight, { format: () => 'some', LIMIT: 0 });
  equal(shownBy(weight.default, { n: 1 }), 'net: some kg');
  equal(weight.isHeavy(1), true);
});

behaviour('Svelte: raw state stays raw, and other state becomes a proxy', () => {
  const given = { items: [1] };
  const undo = replace(store, { raw: given, deep: given });
  equal(store.current().raw, given);
  equal(store.current().deep === given, false);
  equal(store.current().deep.items[0], 1);

  undo();
  equal(store.current().raw, store.INITIAL);
});
