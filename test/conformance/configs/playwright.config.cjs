const { adapter } = require('./set-up.json');

module.exports = { testMatch: adapter, workers: 1, reporter: 'list' };
