const Module = require('node:module');
const { pathToFileURL } = require('node:url');
const { addHook } = require('pirates');

module.exports = (name) => {
  const { inspect } = require(name);
  addHook((code) => (inspect(code, 'commonjs'), code));
  if (Module.registerHooks) {
    Module.registerHooks({
      load(url, context, next) {
        const loaded = next(url, context);
        if (loaded.format === 'module') inspect(String(loaded.source), 'module');
        return loaded;
      },
    });
  } else {
    Module.register(pathToFileURL(require.resolve('./loader.mjs')), {
      data: require.resolve(name),
    });
  }
};
