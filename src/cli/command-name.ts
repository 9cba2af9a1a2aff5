import { basename } from 'node:path';

/** The name of a program, without its folder or an extension such as `.cmd`. */
export const commandName = (path: string): string => basename(path).replace(/\.\w+$/, '');
