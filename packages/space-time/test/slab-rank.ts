import { type Communicator, defineRank, type RankModule } from "@knotwork/parallel";
import { SplineBasis } from "@knotwork/splines";
import { type HeatResult, type SlabOptions, solveSlabs } from "../src/index.js";
import { manufactured, ring } from "./problems.js";

export type Job = Pick<SlabOptions, "across" | "gather"> & { slabs: number };

export function solveJob(communicator: Communicator | undefined, { slabs, ...options }: Job): HeatResult {
  const problem = manufactured(ring, { degree: 2, subdivisions: 3 }, SplineBasis.uniform(2, 2 * slabs), "sin(x + t)*y");
  return solveSlabs(problem, { ...options, elementsPerSlab: 2, communicator });
}

const rank: RankModule = defineRank(solveJob);
export default rank;
