import { RECIPE } from '../protocol';
import { getOwnPropertyDescriptor, isObject } from './intrinsics';

/**
 * What a value describes, if `partial` or another helper made it. It looks at own properties only,
 * since a mock may be a Proxy that answers to any key.
 */
export const ownRecipe = (value: unknown): { kind: string } | undefined =>
  isObject(value) ? getOwnPropertyDescriptor(value, RECIPE)?.value : undefined;
