import type { Binding } from '../types';

/** Makes a binding read-only for a reason of its own. */
export function refuse(binding: Binding, reason: string): void {
  binding.readOnly = 'refused';
  binding.refusal = reason;
}

/** Its declaration also stays as it is written. */
export function pin(binding: Binding, reason: string): void {
  refuse(binding, reason);
  binding.isPinned = true;
  // An import, such as a macro, may not exist when the module runs. So it is not read either.
  if (binding.kind === 'import') binding.read = 'void 0';
}

export function refusePinned(bindings: Binding[], pinned?: Map<string, string>): void {
  for (const binding of bindings) {
    const reason = pinned?.get(binding.name);
    if (reason !== undefined) pin(binding, reason);
  }
}
