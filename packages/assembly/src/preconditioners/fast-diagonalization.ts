import { sideDirection, sideIsUpper } from "@knotwork/geometry";
import { type DirectionPair, fastDiagonalization } from "@knotwork/kronecker";
import { type DenseMatrix, denseMatrix, forEachEntry, type SchwarzPart } from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import type { RowBandMatrix, SplineBasis } from "@knotwork/splines";
import type { Form } from "../form/form.js";
import { prepareForm } from "../form/prepare.js";
import { gatherIndices, placesIn } from "../space/index-box.js";
import type { Space } from "../space/space.js";
import {
  type Box,
  boxIndices,
  boxOfUnknowns,
  layerOf,
  type Preconditioner,
  principalPart,
  sumOfSolvers,
} from "./local-box.js";
import { type SeparableModel, separableModels } from "./separable-model.js";

export interface FastDiagonalizationPreconditionerOptions {
  /** The functions to which the matrix is restricted; by default all. */
  readonly unknowns?: Int32Array;
  /** The diagonal of the restricted matrix. With it the preconditioner is scaled to the same diagonal, which is recommended. */
  readonly diagonal?: Float64Array;
  /** The coefficients of the field that the form's formulas refer to, if they do. */
  readonly field?: Float64Array;
  /** @internal The Kronecker sums to invert, by patch and component, in place of those that fit the form best. */
  readonly models?: readonly (readonly SeparableModel[])[];
  /** Adds this multiple of about the lowest eigenvalue that is not zero, so that a floating patch has an inverse. */
  readonly regularization?: number;
}

/** Eᵀ A E, where E merges the last function into the first. */
function closeSeam(matrix: RowBandMatrix): DenseMatrix {
  const size = matrix.rows - 1;
  const closed = denseMatrix(size, size);
  forEachEntry(matrix, (i, j, entry) => {
    closed.values[(i % size) * size + (j % size)] += entry;
  });
  return closed;
}

export function pencilOf(
  basis: SplineBasis,
  model: SeparableModel,
  k: number,
  box: Box,
  isClosed: boolean,
): DirectionPair {
  const { order } = model;
  const stiffness = splineIntegrals(basis, { testOrder: order, trialOrder: order, weight: model.stiffnessWeights[k] });
  stiffness.values[0] += model.ends[k][0];
  stiffness.values[stiffness.values.length - 1] += model.ends[k][1];
  const reduce = (matrix: RowBandMatrix) =>
    isClosed ? closeSeam(matrix) : principalPart(matrix, box.from[k], box.to[k]);
  return { stiffness: reduce(stiffness), mass: reduce(splineIntegrals(basis, { weight: model.massWeights[k] })) };
}

/**
 * Where a side shares its functions with another, a Robin term ω/√(H h) stands for what lies beyond. It balances
 * the local solver between the smoothest and the roughest modes, as in optimized Schwarz methods.
 */
function addSharedSide(model: SeparableModel, bases: readonly SplineBasis[], side: number): void {
  const [k, end] = [sideDirection(side), Number(sideIsUpper(side))];
  const { start, end: last, size } = bases[k];
  model.ends[k][end] += (model.stiffnessWeights[k](end ? last : start) * Math.sqrt(size)) / (last - start);
}

/** About the lowest eigenvalue that is not zero. */
function lowestMode({ order, stiffnessWeights, massWeights }: SeparableModel, bases: readonly SplineBasis[]): number {
  return Math.min(
    ...bases.map(
      ({ start, end }, k) =>
        stiffnessWeights[k]((start + end) / 2) / massWeights[k]((start + end) / 2) / (end - start) ** (2 * order),
    ),
  );
}

interface LocalProblem {
  readonly bases: readonly SplineBasis[];
  readonly model: SeparableModel;
  /** The unknown of each local function, or −1. */
  readonly unknowns: Int32Array;
  /** The sides that share their functions with another side. */
  readonly sharedSides: readonly number[];
}

interface LocalPlan {
  readonly indices: Int32Array;
  build(diagonal?: Float64Array): SchwarzPart["operator"];
}

function planLocalSolver({ bases, model, unknowns, sharedSides }: LocalProblem): LocalPlan[] {
  const sizes = bases.map(({ size }) => size);
  const open = boxOfUnknowns(unknowns, sizes);
  if (!open) return [];
  const closed = sizes.map((size, k) => {
    const [first, last] = [0, size - 1].map((index) => layerOf(unknowns, sizes, open, k, index));
    return size > 1 && open.to[k] - open.from[k] === size && first.every((unknown, i) => unknown === last[i]);
  });
  const box = { from: open.from, to: open.to.map((to, k) => (closed[k] ? to - 1 : to)) };
  for (const side of sharedSides) if (!closed[sideDirection(side)]) addSharedSide(model, bases, side);
  const indices = gatherIndices(unknowns, boxIndices(sizes, box));
  const conditions = sizes.map(
    (size, k) => size - open.to[k] + open.from[k] + model.ends[k].filter((weight) => weight > 0).length,
  );
  const floats = model.shift === 0 && conditions.every((count) => count < model.order);
  // With nothing fixed the matrix is singular too. A partly fixed side leaves it regular, and needs a regular model.
  const singular = floats && model.order === 1 && !indices.includes(-1);
  const shift = floats && !singular ? lowestMode(model, bases) : model.shift;
  const pencils = bases.map((basis, k) => pencilOf(basis, model, k, box, closed[k]));
  return [{ indices, build: (diagonal) => fastDiagonalization(pencils, { shift, singular, diagonal }) }];
}

/** Each local entry's share of the diagonal. Fixed functions inside the box take the value of a neighbour. */
function localDiagonal(indices: Int32Array, diagonal: Float64Array, shares: Uint16Array): Float64Array | undefined {
  const local = new Float64Array(indices.length);
  let unknown = indices.find((index) => index >= 0) as number;
  for (let i = 0; i < local.length; i++) {
    if (indices[i] >= 0) unknown = indices[i];
    local[i] = diagonal[unknown] / shares[unknown];
    // Strong convection or a negative reaction can make an entry negative; scaling by it is meaningless.
    if (!(local[i] > 0)) return undefined;
  }
  return local;
}

/**
 * For each component and patch, the exact inverse of the Kronecker sum that best fits the form's geometry and
 * coefficients (Montardini, Sangalli and Tani, "Robust isogeometric preconditioners for the Stokes system based on the
 * Fast Diagonalization method"). On one patch the iteration count depends on neither mesh nor degree. Several patches are
 * joined by a Schwarz sum without a coarse space, so there it grows with their number and with the mesh.
 */
export function fastDiagonalizationPreconditioner(
  space: Space,
  form: Form,
  options: FastDiagonalizationPreconditionerOptions = {},
): Preconditioner {
  const { unknowns, diagonal, field, regularization = 0 } = options;
  const size = unknowns?.length ?? space.size;
  const places = unknowns && placesIn(unknowns, space.size);
  const models = options.models ?? separableModels(space, prepareForm(space, form, true), field);
  const plans = space.components.flatMap(({ patches, dofs, conforming }, component) => {
    const sharedSides = patches.map((): number[] => []);
    for (const [index, { first, second }] of space.domain.interfaces.entries()) {
      if (conforming[index]) for (const { patch, side } of [first, second]) sharedSides[patch].push(side);
    }
    const offset = space.offsets[component];
    return patches.flatMap(({ bases }, patch) => {
      const own = places ? gatherIndices(places.subarray(offset), dofs[patch]) : dofs[patch].map((dof) => dof + offset);
      const model = models[patch][component];
      const shift = model.shift + (regularization && regularization * lowestMode(model, bases));
      return planLocalSolver({
        bases,
        model: { ...model, shift, ends: model.ends.map((ends) => [...ends]) },
        unknowns: own,
        sharedSides: sharedSides[patch],
      });
    });
  });
  const shares = new Uint16Array(size);
  for (const { indices } of plans) for (let i = 0; i < indices.length; i++) if (indices[i] >= 0) shares[indices[i]]++;
  const parts = plans.map(({ indices, build }) => ({
    indices,
    operator: build(diagonal && localDiagonal(indices, diagonal, shares)),
  }));
  return sumOfSolvers(size, parts);
}
