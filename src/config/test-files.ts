const TEST_FILE = /[.-](?:test|spec)\.\w+$|[\\/](?:tests?|spec|__tests__)[\\/][^\\/]+$/;

/** By the names and folders that runners look for. */
export const looksLikeTest = (file: string): boolean => TEST_FILE.test(file);
