// Coverage of the conformance suite's fixtures in plain Node, which differs by Node.
import { NODE_SET_UPS } from '../conformance/set-ups/node';
import { sameCoverage } from '../conformance/support/same-coverage';

NODE_SET_UPS.forEach(sameCoverage);
