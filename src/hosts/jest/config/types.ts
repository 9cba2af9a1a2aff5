// As much of a Jest config as we read, before and after Jest has normalised it.

export type Entry = string | [name: string, options?: unknown];

export type Transforms = Record<string, Entry>;

export interface Config {
  rootDir?: string;
  preset?: string | null;
  transform?: Transforms;
  setupFiles?: string[];
  runtime?: string;
  dependencyExtractor?: string;
  projects?: (string | Config)[];
  moduleNameMapper?: Record<string, string | string[]>;
  unmockedModulePathPatterns?: string[];
  transformIgnorePatterns?: string[];
  coveragePathIgnorePatterns?: string[];
}

/** What a transformer is given. The preset is merged in, and each name is resolved. */
export interface ProjectConfig {
  rootDir: string;
  cacheDirectory: string;
  resolver?: string;
  transform: [pattern: string, file: string, options: unknown][];
}
