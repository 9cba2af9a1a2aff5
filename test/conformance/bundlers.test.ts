import { BUNDLER_SET_UPS } from './set-ups/bundlers';
import { conform } from './support/conform';

BUNDLER_SET_UPS.forEach(conform);
