// A host may run a file as a plain script, which has no `require` and may hold no `import`.
import type { Analysis } from '../analyse';
import { literal } from '../literals';
import { isModuleSyntax, type Parsed } from '../parse/parser';
import type { TransformInput } from '../types';
import { NOT_COUNTED } from './emitter';

/** Whether a file that we take for an ES module must still be valid in a classic `<script>`. */
export function staysScript(input: TransformInput, output: Parsed, analysis: Analysis): boolean {
  if (!input.mayBeClassic || output.format !== 'module') return false;
  const isPublishing = analysis.bindings.some(({ publishAs }) => publishAs !== undefined);
  const asksForMore = isPublishing || analysis.intrusion.edits.length > 0;
  return !asksForMore && !output.program.body.some(isModuleSyntax);
}

/** The tail's calls, made so that such a script survives them. */
export function safeInScript(
  calls: string,
  input: TransformInput,
  output: Parsed,
  analysis: Analysis,
): string {
  if (input.runtime && staysScript(input, output, analysis)) {
    return `${NOT_COUNTED}import(${literal(input.runtime.module)}).then(()=>{${calls}});`;
  }
  // A UMD file names `module` and `require`, and yet runs where there are none. `typeof` cannot tell,
  // since a bundler may replace each call of `require` and leave the name undefined.
  if (input.mayLackRequire && output.format === 'commonjs') {
    return `${NOT_COUNTED}try{${calls}}catch{}`;
  }
  return calls;
}
