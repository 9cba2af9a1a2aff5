export function isSwitchedOn(): boolean {
  try {
    return process.env.EXPROPRIATE_ENABLE?.trim() === 'true';
  } catch {
    // A host may ask for a permission to read it.
    return false;
  }
}

/** A plugin sets it to `true` for its runner's workers. See hosts/node/coverage/in-inspector.ts. */
export const INSPECTOR_VARIABLE = 'EXPROPRIATE_COVERAGE_IN_INSPECTOR';
