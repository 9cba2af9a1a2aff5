// expropriate/loader for those who find it with `require.resolve`.
import { createLoader } from './loader';

export const { initialize, resolve, load } = createLoader();
