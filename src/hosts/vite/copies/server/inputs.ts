// The text that our transform was given for each module. A copy is planned from it, as in Node.
import { withoutQuery } from '../../../bundlers/queries';

export interface Inputs {
  note(id: string, isSsr: boolean, code: string): void;
  get(id: string, isSsr: boolean): string | undefined;
  forget(file: string): void;
}

export function createInputs(): Inputs {
  const byFile = new Map<string, Map<string, string>>();

  return {
    note(id, isSsr, code) {
      const ofFile = byFile.get(withoutQuery(id)) ?? new Map<string, string>();
      byFile.set(withoutQuery(id), ofFile.set(`${isSsr} ${id}`, code));
    },
    get: (id, isSsr) => byFile.get(withoutQuery(id))?.get(`${isSsr} ${id}`),
    forget: (file) => byFile.delete(file),
  };
}
