import { RUNTIME_SET_UPS } from './set-ups/runtimes';
import { conform } from './support/conform';
import { sameCoverage } from './support/same-coverage';

RUNTIME_SET_UPS.forEach(conform);
RUNTIME_SET_UPS.forEach(sameCoverage);
