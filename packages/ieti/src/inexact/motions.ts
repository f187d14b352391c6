// The motions that cost a patch no energy.
import type { Space } from "@knotwork/assembly";
import { gatherValues } from "@knotwork/assembly/internal";
import { mapGrid } from "@knotwork/geometry";
import { axpy, denseMatrix, dot, lu, norm, SingularMatrixError, symmetricEigen } from "@knotwork/linalg";
import {
  applyTensor,
  collocate,
  createRowBand,
  evaluateOnGrid,
  type RowBandMatrix,
  type SplineBasis,
} from "@knotwork/splines";
import type { LocalProblem } from "../core/local-problem.js";
import { type Primal, primalValue } from "../core/primals.js";
import { addCombination, energiesOf, stiffnessOf } from "./neumann.js";

type Patch = Pick<LocalProblem, "patch" | "unknowns" | "operator" | "diagonal">;

const interpolations = new WeakMap<SplineBasis, RowBandMatrix>();

/** From values at the Greville points to coefficients. */
function interpolationIn(basis: SplineBasis): RowBandMatrix {
  let matrix = interpolations.get(basis);
  if (!matrix) {
    const { size } = basis;
    const factors = lu(collocate(basis, basis.greville()));
    matrix = createRowBand(size, size, size);
    for (let j = 0; j < size; j++) {
      const column = factors.solve(new Float64Array(size).fill(1, j, j + 1));
      for (let i = 0; i < size; i++) matrix.values[i * size + j] = column[i];
    }
    interpolations.set(basis, matrix);
  }
  return matrix;
}

/** The coefficients of one coordinate, from the patch's first corner. They are exact if the space holds the map. */
function coordinateIn(space: Space, component: number, axis: number): Float64Array {
  const [map] = space.domain.patches;
  const [{ bases, weights, size }] = space.components[component].patches;
  const grid = bases.map((basis) => basis.greville());
  const { positions } = mapGrid(map, grid, 0);
  const denominators = weights && evaluateOnGrid(bases, weights, grid);
  const values = new Float64Array(size).map(
    (_, q) => (positions[q * map.spaceDimension + axis] - map.points[axis]) * (denominators?.[q] ?? 1),
  );
  return applyTensor(bases.map(interpolationIn), values).map((entry, i) => entry / (weights?.[i] ?? 1));
}

/** The constant of each component, and the rotations of a field with one component for each axis. */
function rigidMotionsOf(space: Space): Float64Array[] {
  const motionWith = (...parts: [component: number, value: (i: number) => number][]): Float64Array => {
    const motion = new Float64Array(space.size);
    for (const [r, valueAt] of parts)
      for (const [i, dof] of space.components[r].dofs[0].entries()) motion[space.offsets[r] + dof] = valueAt(i);
    return motion;
  };
  const motions = space.components.map((_, r) => motionWith([r, () => 1]));
  if (space.components.length !== space.domain.dimension) return motions;
  for (let a = 0; a < space.domain.dimension; a++) {
    for (let b = 0; b < a; b++) {
      const [along, across] = [coordinateIn(space, a, b), coordinateIn(space, b, a)];
      motions.push(motionWith([a, (i) => along[i]], [b, (i) => -across[i]]));
    }
  }
  return motions;
}

/** Orthonormal rigid motions on the unknowns. Of those of a patch with copies, only a scalar's constant is known. */
function candidatesOf({ patch: { space, dofs }, unknowns }: Patch): Float64Array[] {
  const isScalar = space.components.length === 1;
  if (!isScalar && dofs.length > space.size) return [];
  const basis: Float64Array[] = [];
  for (const motion of isScalar ? [new Float64Array(dofs.length).fill(1)] : rigidMotionsOf(space)) {
    const vector = gatherValues(motion, unknowns);
    const before = norm(vector);
    for (const earlier of basis) axpy(-dot(earlier, vector), earlier, vector);
    const length = norm(vector);
    if (length > 1e-8 * before) basis.push(vector.map((entry) => entry / length));
  }
  return basis;
}

/** The combinations of orthonormal vectors on which a quadratic form, given by its matrix, is below the limit. */
function combinationsBelow(limit: number, values: Float64Array, vectors: readonly Float64Array[]): Float64Array[] {
  const count = vectors.length;
  if (count === 0) return [];
  const modes = symmetricEigen({ rows: count, columns: count, values });
  return vectors.flatMap(({ length }, j) => {
    const amounts = Float64Array.from(vectors, (_, i) => modes.vectors.values[i * count + j]);
    return modes.values[j] < limit ? [addCombination(amounts, vectors, new Float64Array(length))] : [];
  });
}

/** Against the diagonal entries, a mode with one wave across m functions has an energy of some 10 / m². */
function softAmong(vectors: readonly Float64Array[], problem: Patch, share: number): Float64Array[] {
  const most = Math.max(...problem.patch.space.meshes[0].map(({ size }) => size));
  return combinationsBelow((share * stiffnessOf(problem)) / most ** 2, energiesOf(problem.operator, vectors), vectors);
}

/** Limits for `softMotions`. A rotation that the space holds only nearly has little energy. */
export const littleEnergy = 0.1;
export const noEnergy = 1e-9;

/** An orthonormal basis of the rigid motions below a limit of energy. A reaction or a Robin term removes some. */
export const softMotions = (problem: Patch, limit: number): Float64Array[] =>
  softAmong(candidatesOf(problem), problem, limit);

/** @throws SingularMatrixError if a rigid motion has neither energy nor a primal that sees it. */
export function requireHeld(problem: LocalProblem, primals: readonly Primal[]): void {
  const motions = candidatesOf(problem);
  const seen = motions.map((motion) =>
    Float64Array.from(primals, (primal) => primalValue(primal, motion.subarray(problem.interiorCount))),
  );
  const gram = denseMatrix(seen.length, seen.length, (i, j) => dot(seen[i], seen[j]));
  const unseen = combinationsBelow(1e-4 / problem.unknowns.length, gram.values, motions);
  if (softAmong(unseen, problem, littleEnergy).length > 0)
    throw new SingularMatrixError("The primals leave a patch loose.");
}
