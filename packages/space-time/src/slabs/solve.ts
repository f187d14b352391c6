import { type Communicator, serialCommunicator } from "@knotwork/parallel";
import { dependsOnTime } from "../data/separate.js";
import { type HeatProblem, heatForms } from "../problem.js";
import type { GalerkinOptions, HeatResult } from "../solve.js";
import { decomposedSolver } from "../solvers/decomposed.js";
import type { HeatSolver } from "../solvers/model.js";
import { Chain } from "./chain.js";
import { solveForward } from "./forward.js";
import { solveByMultigrid } from "./multigrid.js";
import { brokenBasis, referenceSlab } from "./slab.js";
import { slabSystem } from "./system.js";

export interface SlabOptions extends GalerkinOptions {
  /** 1 by default. */
  readonly elementsPerSlab?: number;
  /** θ in the test functions v + θ h ∂v/∂t; 0.01 by default. */
  readonly theta?: number;
  /** For one slab; `decomposedSolver()` by default. */
  readonly solver?: HeatSolver;
  /** Slab after slab (`forward`, the default), or all at once by `multigrid`, which takes some 50 times the work. */
  readonly across?: "forward" | "multigrid";
  /** The caller is one rank of a job, in which all make this call alike. Each holds only its own slabs. */
  readonly communicator?: Communicator;
  /** With a communicator, whether rank 0 collects the whole field; true by default. The others return their own slabs. */
  readonly gather?: boolean;
}

/**
 * Cuts `problem.time` into equal slabs, with smooth splines inside and upwind jumps between them.
 * @see Hofer, Fast Multipatch Isogeometric Analysis Solvers, chapter 7.
 */
export function solveSlabs(problem: HeatProblem, options: SlabOptions = {}): HeatResult {
  const { elementsPerSlab = 1, theta = 0.01, across = "forward", solver = decomposedSolver(), ...rest } = options;
  const { communicator = serialCommunicator(), gather = true, ...stopping } = rest;
  const forms = heatForms(problem);
  const { space, time } = forms;
  if (across !== "forward" && across !== "multigrid")
    throw new RangeError(`across must be forward or multigrid, not ${JSON.stringify(across)}.`);
  if (across === "multigrid" && dependsOnTime([...forms.mass, ...forms.stiffness]))
    throw new RangeError("Multigrid in time needs coefficients that do not depend on t. Use forward substitution.");
  const slab = referenceSlab(time, elementsPerSlab, theta, Math.max(time.degree + 1, ...space.quadraturePoints));
  const chain = Chain.deal(communicator, time.elementCount / elementsPerSlab);
  const system = slabSystem(forms, slab, chain);
  let setUpTime = 0;
  const timedSolver: HeatSolver = (model) => {
    setUpTime -= performance.now();
    const inverse = solver(model);
    setUpTime += performance.now();
    return inverse;
  };
  try {
    const start = performance.now();
    const { solution, ...result } =
      across === "forward"
        ? solveForward(system, chain, timedSolver, stopping)
        : solveByMultigrid(system, chain, slab.basis, timedSolver, stopping);
    const solveSeconds = (performance.now() - start - setUpTime) / 1000;
    const own = { ...result, ...system.expand(solution), unknowns: chain.count * system.slabSize, solveSeconds };
    const parts = gather && communicator.size > 1 ? communicator.gather(own.coefficients) : undefined;
    if (!parts) return own;
    const coefficients = new Float64Array(chain.count * slab.basis.size * space.size);
    let filled = 0;
    for (const part of parts) {
      coefficients.set(part, filled);
      filled += part.length;
    }
    return { ...own, time: brokenBasis(time, slab, 0, chain.count), coefficients };
  } finally {
    system.dispose();
  }
}
