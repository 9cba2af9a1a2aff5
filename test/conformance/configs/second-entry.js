// It is built and never run. See bundle.mjs.
import './behaviours/esm/fixtures/side-effect.js';
import './behaviours/every-format/fixtures/bindings.js';
