// The floor with the cache off: hooks that parse each file with acorn, and change nothing.
require('./install.cjs')('./parsing-hooks.cjs');
