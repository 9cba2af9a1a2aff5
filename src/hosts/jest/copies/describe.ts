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
  const description = definitionFor(root).describe(moduleInput(file, before ?? code, isModule), {
    replacing: names && { names, laterText: code },
    skipped: before === undefined ? NOT_TRANSFORMED : undefined,
  });
  return { ...description, kind: isModule ? 'module' : 'commonjs' };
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
