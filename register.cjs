'use strict';
// With the switch plainly off, nothing else is read or loaded.
const { EXPROPRIATE_ENABLE, EXPROPRIATE_ENABLED } = process.env;
if ((EXPROPRIATE_ENABLE && EXPROPRIATE_ENABLE !== 'false') || EXPROPRIATE_ENABLED) {
  // This feature came with the oldest Nodes that we support. Older ones could not parse the rest.
  const { features = {}, versions } = process;
  if (!('require_module' in features) || versions.bun || versions.deno) {
    require('./dist/unsupported.js');
  } else require('./dist/chunks/start.js').start();
}
