/** An order of work on a tree in which children come before their parents. */
export interface Schedule {
  /** Groups of whole subtrees, independent of one another, the heaviest first. Each lists its nodes ascending. */
  readonly groups: readonly number[][];
  /** The nodes above them. Those of one level are independent, and depend on the levels before. */
  readonly levels: readonly number[][];
}

/** Less work than this is not worth a task of its own. */
const leastGrain = 1e6;

/** Schedules the nodes `from` … `to − 1` of a forest in which a parent has a higher number than its children. */
export function scheduleTree(
  parents: Int32Array,
  [from, to]: readonly number[],
  workOf: (node: number) => number,
  threads: number,
): Schedule {
  const parentOf = (node: number): number => (parents[node] < to ? parents[node] : -1);
  const subtreeWork = new Float64Array(to);
  let total = 0;
  for (let node = from; node < to; node++) {
    subtreeWork[node] += workOf(node);
    if (parentOf(node) >= 0) subtreeWork[parents[node]] += subtreeWork[node];
    else total += subtreeWork[node];
  }
  const grain = threads === 1 ? Number.POSITIVE_INFINITY : Math.max(leastGrain, total / (8 * threads));

  const groups: { work: number; nodes: number[] }[] = [];
  const groupOf = new Int32Array(to).fill(-1);
  for (let node = to - 1; node >= from; node--) {
    if (subtreeWork[node] > grain) continue;
    groupOf[node] = parentOf(node) >= 0 ? groupOf[parents[node]] : -1;
    if (groupOf[node] < 0) {
      const last = groups.at(-1);
      if (last && last.work + subtreeWork[node] <= grain / 2) last.work += subtreeWork[node];
      else groups.push({ work: subtreeWork[node], nodes: [] });
      groupOf[node] = groups.length - 1;
    }
    groups[groupOf[node]].nodes.push(node);
  }

  const levels: number[][] = [];
  const levelOf = new Int32Array(to);
  for (let node = from; node < to; node++) {
    if (groupOf[node] >= 0) continue;
    levels[levelOf[node]] ??= [];
    levels[levelOf[node]].push(node);
    if (parentOf(node) >= 0) levelOf[parents[node]] = Math.max(levelOf[parents[node]], levelOf[node] + 1);
  }
  return { groups: groups.sort((a, b) => b.work - a.work).map(({ nodes }) => nodes.reverse()), levels };
}
