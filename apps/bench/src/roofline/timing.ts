const leastSeconds = 0.6;
const leastRuns = 5;

/** The shortest of many runs, in seconds. The first ones also bring the code to its last tier. */
export function bestSeconds(run: () => void, small: boolean): number {
  const begin = performance.now();
  let best = Number.POSITIVE_INFINITY;
  for (let runs = 0; runs < leastRuns || (!small && performance.now() - begin < 1000 * leastSeconds); runs++) {
    const start = performance.now();
    run();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}
