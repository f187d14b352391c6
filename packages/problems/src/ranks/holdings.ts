// Which rank answers for which part of a solution.
import { ownsPatch } from "@knotwork/assembly/internal";
import type { Communicator } from "@knotwork/parallel";
import type { SplineBasis } from "@knotwork/splines";
import type { PlannedFile } from "../outputs/output.js";
import type { Probe } from "../probes.js";
import type { Located } from "../schema/values.js";
import type { Solution } from "../solve.js";
import { probesInTime } from "../time/evolution.js";
import { within } from "../time/keys.js";
import type { Division } from "./admit.js";
import { shareAll } from "./share.js";

/** One rank's part of a solution. */
export interface Holding {
  readonly communicator: Communicator;
  readonly division: Division;
  readonly solution: Solution;
  /** The whole mesh in time, of which `solution.time` may be a part. */
  readonly mesh: SplineBasis | undefined;
}

/** Refuses a file that needs more of the solution than one rank has. */
export function checkFile({ path, place, shows, at }: PlannedFile, division: Division): void {
  if (shows !== undefined || at !== undefined) return;
  const fitting = division === "patches" ? ".vtm" : ".pvd";
  throw place.error(
    `${path} needs the whole solution, which no rank has; write a ${fitting} file, or run without --mpi`,
  );
}

/** A time at which two ranks meet belongs to the earlier one, as does any that differs from it by rounding. */
function holdsTime({ communicator: { rank, size }, solution: { time }, mesh }: Holding, t: number): boolean {
  if (!time || !mesh) return rank === 0;
  const earlier = t - 1e-14 * (mesh.end - mesh.start);
  return (rank === 0 || earlier > time.start) && (rank === size - 1 || earlier <= time.end);
}

export function writesFile(holding: Holding, { shows, at }: PlannedFile): boolean {
  if (at !== undefined) return holdsTime(holding, at);
  return typeof shows === "number" ? ownsPatch(holding.solution.space, shows) : holding.communicator.rank === 0;
}

/** Probes wherever they lie. All ranks ask together, and get the same answer. */
export function probeOnRanks(
  holding: Holding,
  points: readonly Located<readonly number[]>[],
  warn: (message: string) => void = () => {},
): Probe[] {
  const { communicator, solution, mesh } = holding;
  const own = points.flatMap((point, k): [number, Probe][] => {
    const t = point.value[point.value.length - 1];
    // Only the warning is wanted, and it must name the whole interval.
    if (mesh && within(mesh, t) === undefined)
      probesInTime([point], { ...solution, formulas: [] }, mesh, undefined, warn);
    else if (!mesh || holdsTime(holding, t)) return solution.probe([point], warn).map((probe) => [k, probe]);
    return [];
  });
  const found = new Map(
    shareAll(
      communicator,
      own.filter(([, { value }]) => value !== null),
    ).flat(),
  );
  return points.map(({ value: point }, k) => found.get(k) ?? { point, value: null });
}
