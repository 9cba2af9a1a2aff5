// The shapes that a dependency can have. Each real function notes that it ran.
const PARTS = `const run = () => ((globalThis.realRuns ??= []).push(1), 'real');
function query() { return run(); }
function connect() { return run(); }
class Client { constructor() { this.made = 'real'; } send() { return run(); } }
class Pool { query() { return run(); } }
const pool = new Pool();
`;
const PROXY = `new Proxy({}, { get: (_, name) => (name === 'query' ? query : undefined) })`;

const NAMED = 'export { query, query as ask, Client };';
const ON_EXPORTS = `module.exports.query = query; module.exports.ask = query; module.exports.Client = Client;`;
const esm = (text) => ({ esm: PARTS + text });
const commonJs = (text) => ({ commonJs: PARTS + text });

const EVERY_NAME = ['query', 'ask', 'Client'];
const OFFERS_ALL = { names: EVERY_NAME, onDefault: EVERY_NAME };

/**
 * `names` can be imported by name, and `onDefault` are found on the default export. `main` is what
 * that export is, if it can be called. For `require` of CommonJS, the default is the whole.
 */
export const SHAPES = {
  'ES module, no default': { ...esm(NAMED), names: EVERY_NAME },
  'ES module, an object': {
    ...esm(`${NAMED} export default { query, ask: query, Client };`),
    ...OFFERS_ALL,
  },
  'ES module, a function': {
    ...esm(`connect.query = query; ${NAMED} export { connect }; export default connect;`),
    names: [...EVERY_NAME, 'connect'],
    onDefault: ['query'],
    main: 'connect',
  },
  'ES module, a class': {
    ...esm(`Client.query = query; ${NAMED} export default Client;`),
    names: EVERY_NAME,
    onDefault: ['query'],
    main: 'Client',
  },
  'ES module, an instance': {
    ...esm('Pool.prototype.query = query; export { query }; export default pool;'),
    names: ['query'],
    onDefault: ['query'],
  },
  'ES module, a Proxy': { ...esm(`export default ${PROXY};`), names: [], onDefault: ['query'] },
  'CommonJS, an object': { ...commonJs(ON_EXPORTS), ...OFFERS_ALL },
  'CommonJS, a function': {
    ...commonJs(`module.exports = connect; module.exports.connect = connect; ${ON_EXPORTS}`),
    names: [...EVERY_NAME, 'connect'],
    onDefault: EVERY_NAME,
    main: 'connect',
  },
  'CommonJS, a class that passes itself on, as ioredis does': {
    ...commonJs(`exports = module.exports = Client; exports.query = query;
      Object.defineProperty(exports, 'default', { enumerable: true, get: function () { return Client; } });
      Object.defineProperty(exports, 'Client', { enumerable: true, get: function () { return Client; } });`),
    names: ['query', 'Client'],
    onDefault: ['query', 'Client'],
    main: 'Client',
  },
  'CommonJS, an instance': {
    ...commonJs('module.exports = pool;'),
    names: [],
    onDefault: ['query'],
  },
  'CommonJS, a Proxy': {
    ...commonJs(`module.exports = ${PROXY};`),
    names: [],
    onDefault: ['query'],
  },
  'compiled ES module': {
    ...commonJs(`Object.defineProperty(exports, '__esModule', { value: true });
      exports.query = query; exports.ask = query; exports.Client = Client;
      exports.default = { query, ask: query, Client };`),
    ...OFFERS_ALL,
  },
  'dual package': {
    ...esm(`connect.query = query; ${NAMED} export { connect }; export default connect;`),
    ...commonJs(`module.exports = connect; module.exports.connect = connect; ${ON_EXPORTS}`),
    names: [...EVERY_NAME, 'connect'],
    onDefault: ['query'],
    main: 'connect',
  },
  // A builtin cannot note a run, but it never gives what a fake does.
  builtin: { builtin: 'node:os', names: ['query'], onDefault: ['query'], query: 'platform' },
};
