// Generated names must not collide with any name in the file, however that is spelt.

const UNICODE_ESCAPE = /\\u(?:([\da-f]{4})|\{0*([\da-f]{1,4})\})/gi;

/** The text with `\u0061` and `\u{61}` spelt out. */
export function unescaped(code: string): string {
  return code.replace(UNICODE_ESCAPE, (_, plain: string | undefined, braced: string) =>
    String.fromCharCode(parseInt(plain ?? braced, 16)),
  );
}

/** A short prefix that occurs nowhere in the code. */
export function freePrefix(code: string): string {
  const text = unescaped(code);
  for (let attempt = 0; ; attempt++) {
    const prefix = `$e${attempt.toString(36)}`;
    if (!text.includes(prefix)) return prefix;
  }
}
