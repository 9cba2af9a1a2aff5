import { once } from '../../shared/once';

export const intrusiveMode = once((): typeof import('.') => require('.'));
