import { once } from '../../once';

export const intrusiveMode = once((): typeof import('.') => require('.'));
