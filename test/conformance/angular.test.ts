import { ANGULAR_SET_UPS } from './set-ups/angular';
import { conform } from './support/conform';
import { sameCoverage } from './support/same-coverage';

ANGULAR_SET_UPS.forEach(conform);
ANGULAR_SET_UPS.forEach(sameCoverage);
