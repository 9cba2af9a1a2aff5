// What a module's tail hands to the registry.
import type { Access, BindingFacts, MemberAccess } from '../../protocol';

export interface CommonJsModule {
  exports: unknown;
}

/** Where an import of a copy gets its value, which decides whether a test may write it. */
type ImportSource =
  /** A real module, which others may import too. */
  | { kind: 'real' }
  /** A mock that `require` gave, and that the copy keeps in a variable. */
  | { kind: 'own-variable' }
  /** A variable of the ES module that was generated for a mock. */
  | { kind: 'mock-module'; write(value: unknown): () => void };

/** What a copy knows of its imports, and a shared module does not. */
export interface CopyLinks {
  /** The copy that a specifier leads to, if it leads to one. */
  dependency(specifier: string): ModuleRecord | undefined;
  sourceOfImport(facts: BindingFacts): ImportSource;
}

/** A module that has run. */
export interface ModuleRecord {
  /** A path, or the URL of an ES module. */
  readonly id: string;
  /** A JSON list of `BindingFacts`. It is parsed only if a test asks for the module. */
  readonly facts: string;
  readonly access: Access;
  /** For an ES module, `exports` is its namespace. */
  readonly module?: CommonJsModule;
  readonly isModule?: true;
}

/** A class that has open `#private` members. */
export interface ClassRecord {
  /** The id of its module. */
  readonly id: string;
  readonly owner: object;
  readonly facts: string;
  readonly access: MemberAccess;
}
