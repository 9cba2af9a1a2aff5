import { tokTypes, type Parser, type TokenType } from 'acorn';

interface Internals {
  type: TokenType;
  isContextual(name: string): boolean;
  canInsertSemicolon(): boolean;
  parseWithClause(): unknown;
}

/** An acorn plugin that reads `assert { type: 'json' }`, which Node 20 runs, as `with`. */
export function importAssertions(Base: typeof Parser): typeof Parser {
  return class extends (Base as unknown as new () => Internals) {
    override parseWithClause(): unknown {
      if (this.isContextual('assert') && !this.canInsertSemicolon()) {
        this.type = (tokTypes as unknown as Record<string, TokenType>)._with;
      }
      return super.parseWithClause();
    }
  } as unknown as typeof Parser;
}
