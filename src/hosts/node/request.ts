// What Node asks of the transform for every module.
import type { HostModule } from '../../pipeline/host';
import { mustUseEval } from './coverage/measuring';
import { engine } from './engine';
import { hasOfferedTexts } from './thread/texts';

/** It may run under a test's stubs. */
export const requestFor = (module: HostModule): HostModule => ({
  setsTextsApart: hasOfferedTexts(),
  ...module,
  ...engine().needsOf?.(module),
  useEval: mustUseEval,
});
