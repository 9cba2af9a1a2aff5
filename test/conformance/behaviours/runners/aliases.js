import { expropriate } from 'expropriate';
import { equal, errorOf, match } from '../check.js';
import { behaviour } from '../suite.js';
import '../every-format/fixtures/twin-a.js';

behaviour("naming: a specifier may be one of the runner's aliases", () => {
  equal(expropriate('@/every-format/fixtures/twin-a.js').SIDE, 'a');
});

behaviour('naming: a relative specifier leads from the calling file, and nowhere else', () => {
  equal(expropriate('../every-format/fixtures/twin-a.js').SIDE, 'a');
  // The path of that module ends like this one, but no such file lies beside this test.
  match(errorOf(() => expropriate('./fixtures/twin-a.js')).code, /UNRESOLVED|OUT_OF_REACH/);
});
