// The conformance suite in the hosts that need no test tools. These run on every Node.
import { NODE_SET_UPS } from '../conformance/set-ups/node';
import { conform } from '../conformance/support/conform';

NODE_SET_UPS.forEach(conform);
