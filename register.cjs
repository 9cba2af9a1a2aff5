'use strict';
const { features = {}, versions } = process;

/** Deno may not allow a variable to be read. Then it counts as unset, and nobody is asked. */
function read(variable) {
  const permission =
    versions.deno && globalThis.Deno.permissions.querySync({ name: 'env', variable });
  return !permission || permission.state === 'granted' ? process.env[variable] : undefined;
}

// With the switch plainly off, nothing else is read or loaded.
const setting = read('EXPROPRIATE_ENABLE');
if ((setting && setting !== 'false') || read('EXPROPRIATE_ENABLED')) {
  // This feature came with the oldest Nodes that we support. Older ones could not parse the rest.
  const isSupportedNode = 'require_module' in features && !versions.bun && !versions.deno;
  if (isSupportedNode) require('./dist/chunks/start.js').start();
  else if (require('./dist/version-check.js').checkVersion()) {
    require(versions.bun ? './dist/hosts/bun/index.js' : './dist/hosts/deno/index.js').register();
  }
}
