import { privately } from '../../isolation';

/** Few files need more of a map than its JSON, so this is loaded on first use. */
export const traceMapping = (): typeof import('@jridgewell/trace-mapping') =>
  privately(() => require('@jridgewell/trace-mapping'));
