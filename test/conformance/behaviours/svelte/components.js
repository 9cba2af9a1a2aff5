import { expropriate } from 'expropriate';
import { equal } from '../check.js';
import { behaviour } from '../suite.js';
import * as weight from './fixtures/Weight.svelte';

behaviour("naming: a component's namespace names its module script", () => {
  equal(expropriate(weight).UNIT, 'kg');
});
