import { expropriate, replace } from 'expropriate';
import { createApp, nextTick } from 'vue';
import { deepEqual, equal, refuses } from '../check.js';
import { behaviour } from '../suite.js';
import * as greeting from './fixtures/Greeting.vue';

function mountGreeting() {
  const root = globalThis.document.createElement('p');
  createApp(greeting.default).mount(root);
  return root.firstChild;
}

async function textAfterClick(button) {
  button.click();
  await nextTick();
  return button.textContent;
}

behaviour(
  'Vue: a write to a tag in <script setup> is seen by its own calls and its template',
  async () => {
    refuses(() => expropriate(greeting).word, 'NOT_RUN');
    const button = mountGreeting();
    const undo = replace(greeting, { word: () => 'bye', name: () => 'all', LIMIT: 7, count: 1 });
    equal(await textAfterClick(button), 'bye 8, all 7 1');

    undo();
    equal(await textAfterClick(button), 'hello 5, you 5 0');
  },
);

behaviour('Vue: a tag shows the latest instance, and opens nothing else', async () => {
  const [earlier, latest] = [mountGreeting(), mountGreeting()];
  expropriate(greeting).text.value = 'written';
  await nextTick();
  deepEqual([earlier.textContent, latest.textContent], [', you 5 0', 'written, you 5 0']);
  refuses(() => expropriate(greeting).untagged, 'NO_BINDING');
});
