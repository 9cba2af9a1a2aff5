import { NODE_RUNNER_SET_UPS } from './set-ups/node';
import { conform } from './support/conform';
import { sameCoverage } from './support/same-coverage';

NODE_RUNNER_SET_UPS.forEach(conform);
NODE_RUNNER_SET_UPS.forEach(sameCoverage);
