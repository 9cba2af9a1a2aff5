// The hooks may be those of an earlier installed release, whose outlines lack the newer fields.
import type { Outline } from '../../../transform/types';

export function withNewerFields(outline: Outline): Outline {
  const { defaultAliases } = outline;
  const ofDefault = defaultAliases.length > 0 ? [['default', ...defaultAliases]] : [];
  const { aliases = ofDefault, taken = [], unhooked = [] } = outline;
  return { ...outline, aliases, taken, unhooked };
}
