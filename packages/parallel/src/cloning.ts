/** Cloning is recursive, and runs out of stack at about twice this depth. A sum of formulas takes two levels a term. */
const deepestNesting = 1200;

/** Whether data can be a job's input on other threads: it holds no function, and is not nested too deeply. */
export function canCrossThreads(data: unknown): boolean {
  const seen = new Set<object>();
  const passes = (part: unknown, depth: number): boolean => {
    if (typeof part !== "object" || part === null) return typeof part !== "function";
    if (seen.has(part) || ArrayBuffer.isView(part)) return true;
    seen.add(part);
    return depth < deepestNesting && Object.values(part).every((entry) => passes(entry, depth + 1));
  };
  return passes(data, 0);
}
