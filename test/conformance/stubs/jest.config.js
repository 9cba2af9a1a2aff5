const { withExpropriate } = require('expropriate/jest');

const project = (file, more) => ({
  testMatch: [`<rootDir>/${file}.test.js`],
  cacheDirectory: '<rootDir>/node_modules/.jest',
  ...more,
});

module.exports = withExpropriate({
  projects: [
    project('mocked-builtins'),
    project('first-module', { resetModules: true }),
    project('automock', { automock: true }),
  ],
});
