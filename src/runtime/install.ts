// Loaded by generated code where no hook has made the registry, or taught it to publish.
import { formatWarning } from '../warnings';
import { enablePublishing } from './publish';
import { getRegistry } from './registry';

const registry = getRegistry();
if (!registry.publish) {
  enablePublishing(registry, { warn: (warning) => console.warn(formatWarning(warning)) });
}
