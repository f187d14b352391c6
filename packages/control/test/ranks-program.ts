// What every rank runs in the tests of ranks.
import { createSpace } from "@knotwork/assembly";
import { annulusSector, box } from "@knotwork/geometry";
import { type Communicator, defineRank } from "@knotwork/parallel";
import { firstRanks } from "@knotwork/parallel/internal";
import { type ParabolicControlOptions, type ParabolicControlProblem, solveParabolicControl } from "../src/index.js";

export interface Job {
  readonly subdivisions: readonly number[];
  readonly problem: Omit<ParabolicControlProblem, "space" | "dirichlet">;
  /** How many take part; by default all. */
  readonly ranks?: number;
  readonly dirichlet?: string;
  readonly options?: ParabolicControlOptions;
}

/** Runs `action`, and counts the numbers in the arrays that it allocates. */
function counting<Result>(action: () => Result): [Result, number] {
  const original = Float64Array;
  const install = (type: Float64ArrayConstructor): void => {
    globalThis.Float64Array = type;
    // From which `slice` and `map` make their results.
    original.prototype.constructor = type;
  };
  let count = 0;
  install(
    new Proxy(original, {
      construct(_, parameters) {
        const array: Float64Array = Reflect.construct(original, parameters);
        if (array.buffer !== parameters[0]) count += array.length;
        return array;
      },
    }),
  );
  try {
    const result = action();
    return [result, count];
  } finally {
    install(original);
  }
}

/** The rank's result; every rank's count of allocated numbers; and every rank's time and fields at one of its times. */
export function program(communicator: Communicator, { subdivisions, problem, dirichlet = "0", options }: Job) {
  const space = createSpace(subdivisions.length === 1 ? box([2]) : annulusSector(), { degree: 2, subdivisions });
  const conditions = [{ sides: space.domain.outerSides, value: dirichlet }];
  const [result, count] = counting(() =>
    solveParabolicControl({ ...problem, space, dirichlet: conditions }, { ...options, communicator }),
  );
  const { start, end } = result.stateTime;
  const t = start + 0.7 * (end - start);
  const { state, control } = result.at(t);
  return {
    result,
    counts: communicator.allGather(Float64Array.of(count)).map(([entry]) => entry),
    samples: communicator.allGather(Float64Array.of(t, ...state, ...control)),
  };
}

export const onFirstRanks = (all: Communicator, job: Job) => {
  const { ranks = all.size } = job;
  return all.rank < ranks ? program(firstRanks(all, ranks), job) : undefined;
};

export default defineRank(onFirstRanks);
