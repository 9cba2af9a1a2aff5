// Where a source could not be read, a write is taken only if the compiled text shows all that it must do.
import { UNREAD_SOURCE } from '../../protocol';
import type { Trees } from '../parse';
import { COMPONENT_FILE } from '../dialect';
import type { Binding, TransformInput } from '../types';
import { compiledEnums } from './compiled/enums';
import { refuse } from './refuse';

/** It gives the entry from which the runtime learns the cause, for a name that is missing altogether. */
export function guardUnreadSource(
  { source }: TransformInput,
  { output, whyUnread }: Trees,
  bindings: Binding[],
  inDoubt: Set<string>,
): Binding[] {
  if (whyUnread === undefined) return [];
  const cause = `Its names come from the compiled text, because ${whyUnread}`;
  const isComponent = COMPONENT_FILE.test(source?.file ?? '');
  const enums = compiledEnums(output);

  for (const binding of bindings) {
    const { name, kind, carrier, isRune } = binding;
    if (kind === 'import') {
      // `replaceImports` goes by the specifier and the exported name, which are both known.
      if (carrier) {
        binding.refusal = `the source may call another import so. Use replaceImports(). ${cause}`;
      }
    } else if (isComponent || isRune) {
      refuse(binding, `the compiler may have inlined it, or made it state. ${cause}`);
    } else if (inDoubt.has(name)) {
      refuse(binding, `it is not known whether an export follows a variable here. ${cause}`);
    } else if (enums.includes(name)) {
      binding.readOnly = 'enum';
    }
  }
  return [{ name: UNREAD_SOURCE, kind: 'require', refusal: cause, read: '', targets: [] }];
}
