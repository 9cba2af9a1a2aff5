import { JEST_SET_UPS } from './set-ups/jest';
import { conform } from './support/conform';
import { sameCoverage } from './support/same-coverage';

JEST_SET_UPS.forEach(conform);
JEST_SET_UPS.forEach(sameCoverage);
