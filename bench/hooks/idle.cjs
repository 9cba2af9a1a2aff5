// The floor: hooks that are installed as ours are, and that do nothing.
require('./install.cjs')('./idle-hooks.cjs');
