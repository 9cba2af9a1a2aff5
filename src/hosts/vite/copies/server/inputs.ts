// The text that our transform was given for each module. A copy is planned from it, as in Node.
export interface Inputs {
  note(id: string, isSsr: boolean, code: string): void;
  get(id: string, isSsr: boolean): string | undefined;
  forget(file: string): void;
}

export function createInputs(): Inputs {
  const byFile = new Map<string, Map<string, string>>();
  const fileOf = (id: string): string => id.split('?')[0];

  return {
    note(id, isSsr, code) {
      const ofFile = byFile.get(fileOf(id)) ?? new Map<string, string>();
      byFile.set(fileOf(id), ofFile.set(`${isSsr} ${id}`, code));
    },
    get: (id, isSsr) => byFile.get(fileOf(id))?.get(`${isSsr} ${id}`),
    forget: (file) => byFile.delete(file),
  };
}
