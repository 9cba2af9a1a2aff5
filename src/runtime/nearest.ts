const SUGGESTIONS = 3;

/** Levenshtein's distance, worked out one row of its table at a time. */
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const byInsertion = row[j] + 1;
      const byDeletion = above[j + 1] + 1;
      const bySubstitution = above[j] + Number(a[i] !== b[j]);
      row.push(Math.min(byInsertion, byDeletion, bySubstitution));
    }
    above = row;
  }
  return above[b.length];
}

/** Whether one name could be a slip of the keys for the other. A short name has less room for one. */
export function isNearMiss(a: string, b: string): boolean {
  const length = Math.max(a.length, b.length);
  const distance = editDistance(a.toLowerCase(), b.toLowerCase());
  if (length < 3) return distance === 0;
  return distance <= (length < 5 ? 1 : 2);
}

/** The names that are most like a mistyped one, the nearest first. */
export function nearest(mistyped: string, names: string[]): string[] {
  const wanted = mistyped.toLowerCase();
  return names
    .map((name) => ({ name, distance: editDistance(wanted, name.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, SUGGESTIONS)
    .map(({ name }) => name);
}
