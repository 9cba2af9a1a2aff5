exports.inspect = (code, sourceType) => {
  require('acorn').parse(code, { ecmaVersion: 'latest', sourceType });
};
