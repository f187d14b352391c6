// The cost model of `auto`: about the seconds that each solver takes on two cores. Only their ratios matter.
// docs/solvers.md has the same figures, and `knotwork-bench auto` checks the choices that follow from them.
import type { Space } from "@knotwork/assembly";
import { hasRoughCoefficients } from "@knotwork/multigrid/internal";
import { convects, startsNested } from "./multigrid.js";
import type { LinearProblem, SolverMethod } from "./settings.js";
import { usesVariable } from "./traits.js";

/** What an equation knows of its problem, and the form does not show. */
export interface Hints {
  /** The largest mesh Péclet number. */
  readonly peclet?: number;
  /** As how many linear solves the work counts; 1 by default. */
  readonly solves?: number;
}

export interface Costs {
  readonly seconds: Record<
    Extract<SolverMethod, "direct" | "fast-diagonalization" | "multigrid" | "p-multigrid">,
    number
  >;
  /** The seconds of one iteration with fast diagonalization. */
  readonly iteration: number;
  /** Those of a factorization. */
  readonly operations: number;
  /** Whether convection more than doubles the iterations. */
  readonly convects: boolean;
}

/** By dimension, in seconds. */
const iterationPerUnknown = [7e-8, 7e-8, 13e-8];
const cycleSetUpPerPatch = [10e-3, 10e-3, 17e-3];
const incompleteFactorsPerEntry = [2e-7, 2e-7, 3e-7];

/** The most interfaces that lie between a patch and the nearest one with a prescribed function. */
function depthOf({ domain, components: [{ dofs }], size }: Space, unknowns: Int32Array): number {
  const isFree = new Uint8Array(size);
  for (let i = 0; i < unknowns.length; i++) isFree[unknowns[i]] = 1;
  const depths = dofs.map((own): number => (own.some((dof) => !isFree[dof]) ? 0 : Number.POSITIVE_INFINITY));
  if (!depths.includes(0)) depths[0] = 0;
  for (let depth = 0; ; depth++) {
    for (const { first, second } of domain.interfaces) {
      if (Math.min(depths[first.patch], depths[second.patch]) !== depth) continue;
      for (const { patch } of [first, second]) depths[patch] = Math.min(depths[patch], depth + 1);
    }
    if (!depths.includes(depth + 1)) return depth;
  }
}

export function costsOf(problem: LinearProblem, { peclet = 0, solves = 1 }: Hints): Costs {
  const { space, form, constraints } = problem;
  const { patches, dimension } = space.domain;
  const components = space.components.length;
  const blocks = patches.length * components;
  const degree = space.meshes.flat().reduce((highest, mesh) => Math.max(highest, mesh.degree), 1);
  const functions = space.size / components;
  const perDirection = (functions / patches.length) ** (1 / dimension);
  const entries = space.size * components * (2 * degree + 1) ** dimension;
  // Nested dissection: separators are p layers thick inside a patch, and one between patches.
  const dissection = (count: number, layers: number): number =>
    (components * layers) ** 3 * [count, 15 * count ** 1.5, 5 * count ** 2][dimension - 1];
  const operations = Math.min(
    dissection(functions, degree),
    dissection(functions, 1) + 3 * patches.length * dissection(functions / patches.length, degree),
  );

  // Without a coarse space the count grows with the way to the boundary, and with the root of the mesh.
  const bySchwarz = (): number => 8 * (1 + depthOf(space, constraints.unknowns)) * Math.sqrt(perDirection);
  const jumps = hasRoughCoefficients(form) ? 6 : patches.length > 1 && usesVariable(form, "patch") ? 3 : 1;
  const hardness = solves * (components > 1 ? 1.8 : 1) * (startsNested(problem) ? 0.5 : 1);
  const byDiffusion = (patches.length === 1 ? 20 : bySchwarz()) * jumps * hardness;
  // Half the Péclet number of the whole domain, in steps of GMRES, which cost twice as much.
  const byConvection = peclet * functions ** (1 / dimension);
  const triangles = peclet > 0 ? 2 : 1;
  const iteration = space.size * iterationPerUnknown[dimension - 1] + blocks * 25e-6;
  // A cycle feels only the Péclet number of its mesh, and more so on several patches.
  const byMeshPeclet = (patches.length === 1 ? 3 : 10) * peclet;
  const cycles = 0.2 + blocks * cycleSetUpPerPatch[dimension - 1] + (30 + byMeshPeclet) * iteration;
  const incompleteFactors = solves * entries * incompleteFactorsPerEntry[dimension - 1];
  // Under convection `multigrid` factors every level at full degree, which up to degree 3 is cheaper than lowering it.
  const smoothing =
    peclet > 0 && convects(problem)
      ? (incompleteFactors * degree) / 3
      : 30 * (jumps > 3 ? jumps : 1) * hardness * iteration;
  const seconds = {
    "fast-diagonalization": blocks * 3e-3 + (byDiffusion + byConvection) * iteration,
    multigrid: cycles + smoothing,
    "p-multigrid": cycles + incompleteFactors,
    direct: 0.1 + space.size * 4e-6 + triangles * (entries * (10e-8 + solves * 2e-8) + operations / 35e9),
  };
  return { seconds, iteration, operations, convects: byConvection > byDiffusion };
}
