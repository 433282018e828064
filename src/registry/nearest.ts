function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let index = 0; index < a.length; index++) {
    const next = [index + 1];
    for (let column = 0; column < b.length; column++) {
      next.push(Math.min(row[column + 1] + 1, next[column] + 1, row[column] + (a[index] === b[column] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}

/** The three candidates most like `text`. Only its start is compared, so long text costs nothing. */
export function nearestNames(text: string, candidates: readonly string[]): string[] {
  const start = text.slice(0, 64).toLowerCase();
  return candidates
    .map((name) => ({ name, distance: editDistance(start, name.slice(0, 64).toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 3)
    .map(({ name }) => name);
}
