import { blanked } from '../lines';

const TSX_OPENING = /^((?:#!.*\n)?)(__filename="(?:[^"\\]|\\.)*";\(\(\)=>\{)/;
const TSX_CLOSING = '\n})()\n';

/**
 * tsx wraps CommonJS in an arrow function, after which a tail would see nothing. This blanks the
 * wrapper out for the parser, and says where the module's own code ends.
 */
export function withoutCompilerWrapper(code: string): { text: string; end: number } {
  const [, shebang, opening] = TSX_OPENING.exec(code) ?? [];
  const end = opening === undefined ? -1 : code.lastIndexOf(TSX_CLOSING);
  if (end < 0) return { text: code, end: code.length };
  const body = code.slice(shebang.length + opening.length, end);
  return { text: shebang + blanked(opening) + body, end };
}
