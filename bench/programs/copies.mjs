// Usage: copies.mjs <tool> <count> [first]. Prints the mean time and the retained heap of one operation.
import assert from 'node:assert';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const api = () => require('expropriate');

// Each gives a function that makes the subject use `query`, and returns what the subject then says.
const TOOLS = {
  loadSync() {
    const { loadSync } = api();
    return (query) => loadSync('./subject.cjs', { mocks: { './db.cjs': { query } } }).run();
  },
  proxyquire() {
    const proxyquire = require('proxyquire').noCallThru();
    return (query) => proxyquire('./subject.cjs', { './db.cjs': { query } }).run();
  },
  rewire() {
    const rewire = require('rewire');
    return (query) => {
      const copy = rewire('./subject.cjs');
      copy.__set__('query', query);
      return copy.run();
    };
  },
  load() {
    const { load } = api();
    return async (query) =>
      (await load('./subject.mjs', { mocks: { './db.mjs': { query } } })).run();
  },
  async esmock() {
    const { strict } = await import('esmock');
    return async (query) => (await strict('./subject.mjs', { './db.mjs': { query } })).run();
  },
  async testdouble() {
    const td = await import('testdouble');
    return async (query) => {
      await td.replaceEsm('./db.mjs', { query });
      const said = (await import('./subject.mjs')).run();
      td.reset();
      return said;
    };
  },
  async 'mock.module'() {
    const { mock } = await import('node:test');
    let count = 0;
    return async (query) => {
      const mocked = mock.module('./db.mjs', { namedExports: { query } });
      const said = (await import(`./subject.mjs?${count++}`)).run();
      mocked.restore();
      return said;
    };
  },
  async replaceImports() {
    const { replaceImports } = api();
    const subject = await import('./intrusive.mjs');
    return (query) => {
      const undo = replaceImports(subject, { './db.mjs': { query } });
      const said = subject.run();
      undo();
      return said;
    };
  },
};

const [tool, given, isFirst] = process.argv.slice(2);
const count = Number(given);
const operate = await TOOLS[tool]();

async function repeat(times) {
  for (let n = 0; n < times; n++) {
    const said = operate(() => n);
    assert.strictEqual(said instanceof Promise ? await said : said, n);
  }
}

const heap = () => (globalThis.gc(), process.memoryUsage());
if (!isFirst) await repeat(20);
const before = heap();
const start = performance.now();
await repeat(count);
const ms = (performance.now() - start) / count;
console.log(JSON.stringify({ ms, kb: (heap().heapUsed - before.heapUsed) / count / 1024 }));
