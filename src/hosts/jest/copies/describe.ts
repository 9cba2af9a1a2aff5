// Reads the text that Jest has made of a file, as our transform saw it.
import type { RunnersDescription } from '../../vm/runner';
import { define, type Definition } from '../../plugin/definition';
import { lastGeneration } from '../watch-mode';
import { moduleInput, TRAITS } from '../runner';
import { textBeforeEdits } from '../reverse-edits';

interface Transformed {
  root: string;
  file: string;
  code: string;
  isModule: boolean;
}

interface Known {
  code: string;
  description: RunnersDescription;
}

const NOT_TRANSFORMED =
  "expropriate's transformer has not changed it. See that a pattern in 'transform' matches it, and none in 'transformIgnorePatterns'.";

/** These outlive a test file, since one process runs many. In watch mode the options may change. */
const definitions = new Map<string, Definition>();
const descriptions = new Map<string, Known>();

function definitionFor(root: string): Definition {
  const key = `${lastGeneration()} ${root}`;
  const definition = definitions.get(key) ?? define({}, { ...TRAITS, root });
  definitions.set(key, definition);
  return definition;
}

function read({ root, file, code, isModule }: Transformed, names?: string[]): RunnersDescription {
  const before = textBeforeEdits(code);
  const { describe } = definitionFor(root);
  const input = moduleInput(file, before ?? code, isModule);
  const kind = isModule ? 'module' : 'commonjs';
  if (before !== undefined) {
    return { ...describe(input, { replacing: names && { names, laterText: code } }), kind };
  }

  // The file may be excluded, or marked 'none'. If not, Jest has kept it from us.
  const own = describe(input, {});
  return { ...(own.skipped ? own : describe(input, { skipped: NOT_TRANSFORMED })), kind };
}

export function describeFile(transformed: Transformed, replaced?: string[]): RunnersDescription {
  const { root, file, code } = transformed;
  const key = JSON.stringify([root, file, replaced]);
  const known = descriptions.get(key);
  if (known?.code === code) return known.description;

  const description = read(transformed, replaced);
  descriptions.set(key, { code, description });
  return description;
}
