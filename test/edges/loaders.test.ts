// The rarer cases of Node's loaders.
import { hookedSuite } from '../support/hooked-suite';

hookedSuite('files.mjs');
