/** Replaces the last line of a terminal; the empty text clears it. Writes nothing to a pipe or a file. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}
