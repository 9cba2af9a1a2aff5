/** Whether a debugger may be attached. A Node that is built without one has no such module. */
export const isDebugged = (): boolean =>
  process.features.inspector && process.getBuiltinModule('node:inspector').url() !== undefined;
