'use strict';
// With neither variable set, nothing else is read or loaded.
if (process.env.EXPROPRIATE_ENABLE || process.env.EXPROPRIATE_ENABLED) {
  require('./dist/linked-hooks.js')('hooks/register.js');
}
