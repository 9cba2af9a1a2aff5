module.exports = (config) =>
  config.set({
    frameworks: ['jasmine'],
    plugins: [
      require('karma-jasmine'),
      require('karma-chrome-launcher'),
      require('karma-coverage'),
    ],
    reporters: ['dots'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browsers: ['ChromeHeadless'],
    client: { jasmine: { random: false } },
    coverageReporter: {
      dir: `${__dirname}/coverage`,
      subdir: '.',
      reporters: [{ type: 'lcovonly' }, { type: 'json-summary' }],
    },
  });
