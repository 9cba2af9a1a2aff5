const { withExpropriate } = require('expropriate/jest');
const { adapter, config } = require('./set-up.json');

module.exports = withExpropriate({
  testMatch: [`<rootDir>/${adapter}`],
  moduleNameMapper: { '^@/(.*)': '<rootDir>/behaviours/$1' },
  cacheDirectory: '<rootDir>/node_modules/.jest',
  coverageReporters: ['lcovonly', 'json-summary'],
  ...config,
});
