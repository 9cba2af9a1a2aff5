// Loaded by generated code where no hook has made the registry.
import { getRegistry } from './registry';

getRegistry();
