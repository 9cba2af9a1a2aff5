import type { Binding } from '../types';

/**
 * Makes a binding read-only for a reason of its own. The runtime of an earlier release ignores
 * `refusal`, so `readOnly` is set too, to a cause that it knows.
 */
export function refuse(binding: Binding, reason: string): void {
  binding.readOnly = 'enum';
  binding.refusal = reason;
}
