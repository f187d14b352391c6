/** Insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** `; did you mean "degree"?` for the known word nearest to a misspelt one, or nothing if none is near. */
export function suggestion(word: string, known: readonly string[]): string {
  const plain = (text: string): string =>
    text
      .slice(0, 60)
      .toLowerCase()
      .replace(/[\s_-]/g, "");
  const typed = plain(word);
  let best: string | undefined;
  let least = 0.51;
  for (const candidate of known) {
    const name = plain(candidate);
    const share = editDistance(typed, name) / Math.max(typed.length, name.length);
    const contained = Math.min(typed.length, name.length) >= 3 && (name.includes(typed) || typed.includes(name));
    const distance = contained ? share / 3 : share;
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best === undefined ? "" : `; did you mean ${JSON.stringify(best)}?`;
}
