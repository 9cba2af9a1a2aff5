// A resolver of Jest's that has only `async`, and alone knows m2.aliased.mjs for m2.mjs.
module.exports = {
  async async(name, options) {
    await new Promise((resolve) => setImmediate(resolve));
    return options.defaultResolver(name.replace('.aliased', ''), options);
  },
};
