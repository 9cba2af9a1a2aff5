// Loaded by generated code where no hook has made the registry, or taught it to publish.
import { formatWarning, type Warning } from '../warnings';
import { publish } from './publish';
import { hasPublisher, setPublisher } from './registry/extensions';
import { openRegistry } from './registry/open';
import { addEvalFields } from './registry/real-eval';

const warn = (warning: Warning): void => console.warn(formatWarning(warning));

openRegistry();
// A loader that is registered alone makes tails as Node's hooks do.
addEvalFields();
if (!hasPublisher()) setPublisher((record) => publish(record, { warn }));
