// Text for generated modules.

export const times = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');

/** About 160 lines of ordinary functions. */
export const FUNCTIONS = times(
  26,
  (n) => `function step${n}(items, limit = ${n}) {
  if (!Array.isArray(items)) throw new TypeError('items');
  const kept = items.filter((item) => item.size > limit);
  return kept.map((item) => ({ ...item, step: ${n} }));
}
`,
);
