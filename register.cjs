'use strict';
// With the switch plainly off, nothing else is read or loaded.
const { EXPROPRIATE_ENABLE, EXPROPRIATE_ENABLED } = process.env;
if ((EXPROPRIATE_ENABLE && EXPROPRIATE_ENABLE !== 'false') || EXPROPRIATE_ENABLED) {
  require('./dist/node/hooks/register.js').register();
}
