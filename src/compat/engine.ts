// The drop-ins' work, over CommonJS copies. A test's spies do not see it.
import { unstubbed } from '../isolation';
import { currentProject } from '../pipeline/project';
import { locate, type Origin } from './origin';
import { loadWithStubs, type Flags } from './proxyquire-load';
import { loadRewired } from './rewire-load';

currentProject();

export const rewire = (path: string, origin: Origin): unknown =>
  unstubbed(() => loadRewired(locate(path, origin)));

export const proxyquire = (path: string, stubs: object, flags: Flags, origin: Origin): unknown =>
  unstubbed(() => loadWithStubs(locate(path, origin), stubs, flags));
