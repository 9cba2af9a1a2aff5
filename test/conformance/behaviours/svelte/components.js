import { expropriate, replace } from 'expropriate';
import { flushSync, mount } from 'svelte';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as counter from './fixtures/Counter.svelte';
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

function mountCounter() {
  const target = globalThis.document.createElement('p');
  mount(counter.default, { target });
  return target.firstChild;
}

behaviour(
  "Svelte: a write to a tag in the instance script is seen by the component's own calls",
  () => {
    refuses(() => expropriate(counter).next, 'NOT_RUN');
    const button = mountCounter();
    const undo = replace(counter, { next: () => 10 });
    flushSync(() => button.click());
    equal(button.textContent, '10 clicks, 20');

    undo();
    flushSync(() => button.click());
    deepEqual([button.textContent, expropriate(counter).before], ['11 clicks, 22', 10]);
  },
);

behaviour(
  "Svelte: an instance's runes are read as their values, and its state can be written",
  () => {
    const [earlier, latest] = [mountCounter(), mountCounter()];
    const inside = expropriate(counter);
    flushSync(() => (inside.count = 4));
    deepEqual([inside.count, inside.twice, inside.step], [4, 8, 1]);
    deepEqual([earlier.textContent, latest.textContent], ['0 clicks, 0', '4 clicks, 8']);

    refuses(() => replace(counter, { twice: 0 }), 'READ_ONLY', /derived/);
    refuses(() => replace(counter, { step: 2 }), 'READ_ONLY', /prop/);
    refuses(() => replace(counter, { UNIT: 'taps' }), 'READ_ONLY', /inlined/);
  },
);
