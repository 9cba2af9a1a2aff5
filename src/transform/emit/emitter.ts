// The pieces that all generated code is made of.
import { REGISTRY_NAME, type BindingFacts } from '../../protocol';
import type { Declarations } from '../analyse/declarations';
import type { Parsed } from '../parse/parser';
import { jsonLiteral, literal } from '../literals';
import type { TransformInput } from '../types';

const UNICODE_ESCAPE = /\\u(?:([\da-f]{4})|\{0*([\da-f]{1,4})\})/gi;

/** The text with `\u0061` and `\u{61}` spelt out. */
export function unescaped(code: string): string {
  return code.replace(UNICODE_ESCAPE, (_, plain: string | undefined, braced: string) =>
    String.fromCharCode(parseInt(plain ?? braced, 16)),
  );
}

/** A short prefix for generated names. It occurs nowhere in the code, however a name is spelt there. */
export function freePrefix(code: string): string {
  const text = unescaped(code);
  for (let attempt = 0; ; attempt++) {
    const prefix = `$e${attempt.toString(36)}`;
    if (!text.includes(prefix)) return prefix;
  }
}

export interface Emitter {
  /** Every generated name starts with this. */
  prefix: string;
  /** An expression for the registry. */
  registry: string;
  /** The parameters of an accessor. */
  slot: string;
  write: string;
  value: string;
  /** A function over the bindings in scope, with one `case` for each slot. */
  accessor(cases: string[], extraParameter?: string): string;
}

/** Keeps generated code out of the figures of an istanbul that runs after the transform. */
export const NOT_COUNTED = '/* istanbul ignore next */';

function registryExpression(text: string, declared: Declarations): string {
  if (!declared.has(REGISTRY_NAME) && !text.includes(REGISTRY_NAME)) return REGISTRY_NAME;
  const global = declared.has('globalThis')
    ? '(()=>{}).constructor("return this")()'
    : 'globalThis';
  return `${global}.${REGISTRY_NAME}`;
}

export function createEmitter(
  input: TransformInput,
  output: Parsed,
  declared: Declarations,
): Emitter {
  const prefix = freePrefix(input.code);
  const [slot, write, value] = ['i', 'w', 'v'].map((letter) => prefix + letter);
  const useEval = input.useEval && !declared.has('eval');
  let registry = registryExpression(output.text, declared);
  if (input.runtime && output.format === 'commonjs') {
    registry = `(require(${literal(input.runtime.commonjs)}),${registry})`;
  }
  return {
    prefix,
    registry,
    slot,
    write,
    value,
    accessor(cases, extraParameter = '') {
      const code = `(${slot},${write},${value},${extraParameter})=>{switch(${slot}){${cases.join('')}}}`;
      // The program may have stubbed `eval`, and only the real one under that name sees this scope.
      return useEval
        ? `(${registry}.lendEval(),${registry}.returnEval(eval(${literal(code)})))`
        : code;
    },
  };
}

export function factsOf(bindings: BindingFacts[]): BindingFacts[] {
  return bindings.map((each): BindingFacts => ({
    name: each.name,
    kind: each.kind,
    closedBy: each.closedBy,
    readOnly: each.readOnly,
    refusal: each.refusal,
    from: each.from,
    imported: each.imported,
    takes: each.takes,
    seenBy: each.seenBy,
    isRune: each.isRune,
    carrier: each.carrier,
    boxed: each.boxed,
    static: each.static,
    publishAs: each.publishAs,
    tagLine: each.tagLine,
    hasSlot: each.hasSlot,
    lowered: each.lowered,
  }));
}

/** The facts as a string literal, which costs nothing until a test asks for the module. */
export const factsLiteral = (bindings: BindingFacts[]): string => jsonLiteral(factsOf(bindings));
