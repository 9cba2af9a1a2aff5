// The rarer cases of Node's loaders.
import { hookedSuite } from '../support/hooked-suite';

hookedSuite('copies.mjs');
hookedSuite('plans.mjs');
hookedSuite('files.mjs');
