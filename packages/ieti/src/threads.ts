import type { Space } from "@knotwork/assembly";
import { threadCount } from "@knotwork/kernels";
import { type Ranks, startRanks } from "@knotwork/parallel";
import { moduleBeside } from "@knotwork/parallel/internal";
import { patchCost } from "./core/deal.js";
import type { IetiOptions } from "./problem.js";

/** A thread starts, and warms up, in the time of about this many operations. */
const threadCost = 2e9;

/** As many as pay for themselves, with two patches' worth each. Too few patches are better served by the threads of the kernels. */
function worthwhileThreads(space: Space): number {
  const costs = space.domain.patches.map((_, patch) => patchCost(space, patch));
  const [total, most] = [costs.reduce((a, b) => a + b), costs.reduce((a, b) => Math.max(a, b))];
  const paying = Math.min(threadCount(), 256, Math.floor(total / threadCost));
  const count = Math.min(paying, Math.floor(total / (2 * most)));
  return count > paying / 2 ? count : 1;
}

/** Starts the threads for `solveIeti` on a space and returns at once, so that they load while the problem is being prepared. */
export function startIetiRanks(
  space: Space,
  { threads, rankModule }: Pick<IetiOptions, "threads" | "rankModule"> = {},
): Ranks {
  const count = Math.min(threads ?? worthwhileThreads(space), space.domain.patches.length);
  return startRanks(rankModule ?? moduleBeside("ieti-rank", import.meta.url), count, { optional: true });
}
