import { VITEST_SET_UPS } from './set-ups/vitest';
import { conform } from './support/conform';
import { sameCoverage } from './support/same-coverage';

VITEST_SET_UPS.forEach(conform);
VITEST_SET_UPS.forEach(sameCoverage);
