import { parseArgs } from 'node:util';
import { UsageError } from './output';

type Flags = Record<string, 'boolean' | 'string'>;
type Values<F extends Flags> = { [Name in keyof F]?: F[Name] extends 'string' ? string : boolean };

export function parseArguments<F extends Flags>(
  args: string[],
  flags: F,
): { values: Values<F>; paths: string[] } {
  const options = Object.fromEntries(Object.entries(flags).map(([name, type]) => [name, { type }]));
  const { values, positionals, tokens } = parseArgs({
    args,
    options,
    allowPositionals: true,
    strict: false,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(flags, token.name)) throw new UsageError(`unknown flag ${token.rawName}`);
    const takesValue = flags[token.name] === 'string';
    const hasValue =
      token.value !== undefined && (token.inlineValue || !token.value.startsWith('-'));
    if (takesValue !== hasValue) {
      throw new UsageError(`${token.rawName} ${takesValue ? 'needs a' : 'takes no'} value`);
    }
  }
  return { values: values as Values<F>, paths: positionals };
}

export function onlyFile(args: string[], command: string): string {
  const { paths } = parseArguments(args, {});
  if (paths.length !== 1) throw new UsageError(`${command} takes one file`);
  return paths[0];
}
