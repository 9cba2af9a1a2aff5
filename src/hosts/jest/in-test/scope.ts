// Every module that has come through the transformer requires this file. Jest runs it once in each
// of its module registries, so its exports tell one registry from another. After `resetModules` it
// runs under a test's stubs, and so it calls nothing.
import { REGISTRY_NAME } from '../../../protocol';

const realm = globalThis as { [REGISTRY_NAME]?: { realm: object; lookup?: object } };

// A sandbox may start with the globals of the outer realm.
const registry = realm[REGISTRY_NAME];
const hasStarted = registry?.realm === realm && registry.lookup !== undefined;

if (!hasStarted) require(`${__dirname}/start.cjs`);
