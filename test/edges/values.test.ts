// The rarer cases of doubles, the handle and the transform, which do not differ by Node.
import { hookedSuite } from '../support/hooked-suite';

hookedSuite('replace-imports.mjs');
hookedSuite('handle.mjs');
hookedSuite('syntax.mjs');
