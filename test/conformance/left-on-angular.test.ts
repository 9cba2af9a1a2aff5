import { ANGULAR_MAJORS, angularLinks, NG_OFFLINE, ngOf } from '../support/angular';
import { sameOffAndOn } from './left-on/compare';

const NEWEST = ANGULAR_MAJORS.at(-1);

sameOffAndOn([
  {
    name: `Angular ${NEWEST}: the options and attributes of a build for tests`,
    fixture: 'angular',
    links: angularLinks(NEWEST),
    args: [ngOf(NEWEST), 'test', '--watch=false'],
    env: NG_OFFLINE,
    features: 8,
    transforms: ['src/features.ts', 'src/rate.development.ts', 'src/sample.js'],
  },
]);
