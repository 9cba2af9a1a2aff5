// Usage: deep.mjs <tool>. Five loads of lodash-es's array.js, with a mock some levels below it.
import assert from 'node:assert';

const TOOLS = {
  async load(toFinite) {
    const { load } = await import('expropriate');
    return load('./lodash-es/array.js', { deep: true, mocks: { './toFinite.js': toFinite } });
  },
  async esmock(toFinite) {
    const { strict } = await import('esmock');
    return strict('./lodash-es/array.js', {}, { './lodash-es/toFinite.js': { default: toFinite } });
  },
};

for (let size = 1; size <= 5; size++) {
  const { chunk } = await TOOLS[process.argv[2]](() => size);
  assert.strictEqual(chunk([1, 2, 3, 4, 5, 6], 6)[0].length, size);
}
