// Fast diagonalization for the Raviart-Thomas velocity, whose pencils carry all of Nitsche's terms.
import type { Form, Space } from "@knotwork/assembly";
import { roughSeparableModels, type SeparableModel } from "@knotwork/assembly/internal";
import { type DirectionPair, fastDiagonalization } from "@knotwork/kronecker";
import { type DenseMatrix, type LinearOperator, toDense } from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { collocate, type SplineBasis, tensorSize } from "@knotwork/splines";
import { closedDirections, restricted } from "../lines.js";

/**
 * ∫ ω b′b′ + Σ_ends (σ v vᵀ − θ (v dᵀ + d vᵀ)), with v the values and d the outward derivatives at an end. On a wall
 * σ = 2Cω/h and θ = ω. Where σ is less, as under friction or where some components are free, θ falls with it.
 */
function stiffnessOf(basis: SplineBasis, model: SeparableModel, k: number, constant: number): DenseMatrix {
  const { size, breakpoints } = basis;
  const weight = model.stiffnessWeights[k];
  const matrix = toDense(splineIntegrals(basis, { testOrder: 1, trialOrder: 1, weight }));
  for (const [end, penalty] of model.ends[k].entries()) {
    const [outer, inner] = end ? breakpoints.slice(-2).reverse() : breakpoints;
    const share = Math.min(weight(outer), (penalty * Math.abs(outer - inner)) / (2 * constant));
    const [own, { first, values }] = [end ? size - 1 : 0, collocate(basis, [outer], 1)];
    matrix.values[own * size + own] += penalty;
    for (const [i, slope] of values.entries()) {
      const flux = share * Math.sign(outer - inner) * slope;
      matrix.values[own * size + first[0] + i] -= flux;
      matrix.values[(first[0] + i) * size + own] -= flux;
    }
  }
  return matrix;
}

/**
 * One solver for each component; its unknowns are a box.
 * @param form - In the components of the space: the leading terms, and on sides those in the values.
 * @param constant - C of the penalty.
 */
export function piolaSolvers(
  space: Space,
  form: Form,
  unknowns: Int32Array,
  constant: number,
  diagonal: Float64Array | undefined,
): LinearOperator[] {
  const [models] = roughSeparableModels(space, form);
  const seams = closedDirections(space.domain) ?? [];
  const isUnknown = new Uint8Array(space.size);
  for (const dof of unknowns) isUnknown[dof] = 1;
  let offset = 0;
  return space.components.map(({ patches: [{ bases, sizes }], dofs: [dofs] }, c) => {
    const model = models[c];
    const isFixed = (index: number): number =>
      1 - isUnknown[space.offsets[c] + dofs[index * tensorSize(sizes.slice(0, c))]];
    const runs = sizes.map((size, k) => ({
      from: k === c ? isFixed(0) : 0,
      to: k === c ? size - isFixed(size - 1) : size,
      isClosed: seams.includes(k),
    }));
    const pairs = bases.map(
      (basis, k): DirectionPair => ({
        stiffness: restricted(stiffnessOf(basis, model, k, constant), runs[k]),
        mass: restricted(splineIntegrals(basis, { weight: model.massWeights[k] }), runs[k]),
      }),
    );
    // Other components may hold one that no condition acts on. It then gets about the lowest eigenvalue that is not 0.
    const floats = runs[c].to - runs[c].from === sizes[c] && model.ends.flat().every((penalty) => penalty === 0);
    const { start, end } = bases[c];
    const lowest = model.stiffnessWeights[c](start) / model.massWeights[c](start) / (end - start) ** 2;
    const count = tensorSize(pairs.map(({ mass }) => mass.rows));
    offset += count;
    return fastDiagonalization(pairs, {
      shift: model.shift + (floats ? lowest : 0),
      diagonal: diagonal?.subarray(offset - count, offset),
    });
  });
}
