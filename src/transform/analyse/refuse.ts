import type { Binding } from '../types';

/** Makes a binding read-only for a reason of its own. An earlier release words it as an enum's. */
export function refuse(binding: Binding, reason: string): void {
  binding.readOnly = 'enum';
  binding.refusal = reason;
}
