// The spatial systems K + λM with a complex λ, which is what a decomposition in time leaves.
import { expressionOf, type Form, type Space } from "@knotwork/assembly";
import { multiply } from "@knotwork/expressions";
import {
  axpy,
  blockDiagonalOperator,
  conjugateGradient,
  type LinearOperator,
  minres,
  operatorFromFunction,
  scaleVector,
} from "@knotwork/linalg";
import { CsrMatrix, directSolver, type SymbolicFactor } from "@knotwork/sparse";
import type { Shift } from "./decomposition.js";
import type { HeatModel } from "./model.js";

/** Builds a symmetric, positive definite preconditioner for a form that is both, on the listed functions. */
export type SpatialSolver = (space: Space, form: Form, restricted: { readonly unknowns: Int32Array }) => LinearOperator;

/** Solves in place for one layer, or for two if the shift is complex. */
export type ShiftedSolve = (layers: Float64Array) => void;

export interface ShiftedSystems {
  solverFor(shift: Shift): ShiftedSolve;
  dispose(): void;
}

/** [A −βM; βM A], with the two parts of each unknown side by side. */
function complexMatrix(a: CsrMatrix, mass: CsrMatrix, beta: number): CsrMatrix {
  const spread = (
    { rows, rowStarts, columnIndices, values }: CsrMatrix,
    swap: number,
    factors: number[],
  ): CsrMatrix => {
    const own = {
      rows: 2 * rows,
      columns: 2 * rows,
      rowStarts: new Int32Array(2 * rows + 1),
      columnIndices: new Int32Array(2 * values.length),
      values: new Float64Array(2 * values.length),
    };
    for (let row = 0, at = 0; row < own.rows; row++) {
      for (let k = rowStarts[row >> 1]; k < rowStarts[(row >> 1) + 1]; k++, at++) {
        own.columnIndices[at] = 2 * columnIndices[k] + ((row & 1) ^ swap);
        own.values[at] = factors[row & 1] * values[k];
      }
      own.rowStarts[row + 1] = at;
    }
    return new CsrMatrix(own);
  };
  return spread(a, 0, [1, 1]).add(spread(mass, 1, [-beta, beta]));
}

/** Factors K + λM. Conjugate shifts share their factors, and all shifts of one kind their ordering. */
export function factoredSystems(model: HeatModel): ShiftedSystems & { inverseOf(real: number): LinearOperator } {
  const [mass, stiffness] = [model.mass, model.stiffness].map(({ operator }) => operator.toCsr());
  const factors = new Map<string, LinearOperator>();
  const symbolics: SymbolicFactor[] = [];
  const inverseOf = (real: number, beta = 0): LinearOperator => {
    const known = factors.get(`${real} ${beta}`);
    if (known) return known;
    const [sum, kind] = [stiffness.add(mass, real), Number(beta > 0)];
    const inverse = directSolver(beta > 0 ? complexMatrix(sum, mass, beta) : sum, {
      symbolic: symbolics[kind],
      symmetric: beta === 0,
    });
    symbolics[kind] = inverse.symbolic;
    factors.set(`${real} ${beta}`, inverse);
    return inverse;
  };
  const n = mass.rows;
  const [x, y] = [0, 1].map(() => new Float64Array(2 * n));
  return {
    inverseOf,
    solverFor({ real, imaginary }) {
      const inverse = inverseOf(real, Math.abs(imaginary));
      const sign = Math.sign(imaginary);
      if (sign === 0) return (layer) => inverse.apply(layer.slice(), layer);
      return (layers) => {
        for (let i = 0; i < n; i++) {
          x[2 * i] = layers[i];
          x[2 * i + 1] = sign * layers[n + i];
        }
        inverse.apply(x, y);
        for (let i = 0; i < n; i++) {
          layers[i] = y[2 * i];
          layers[n + i] = sign * y[2 * i + 1];
        }
      };
    },
    dispose() {
      for (const inverse of factors.values()) inverse.dispose?.();
    },
  };
}

function shiftedForm({ mass, stiffness }: HeatModel, shift: number): Form {
  const scaled = mass.form.map((integral) => ({
    ...integral,
    terms: integral.terms.map((term) => ({ ...term, coefficient: multiply(shift, expressionOf(term.coefficient)) })),
  }));
  return [...stiffness.form, ...scaled];
}

/** K + aM or, for a complex shift a + iβ, the symmetric [K + aM, −βM; −βM, −K − aM]. */
function symmetricSystem({ mass, stiffness, unknowns }: HeatModel, { real, imaginary }: Shift): LinearOperator {
  const n = unknowns.length;
  const size = imaginary === 0 ? n : 2 * n;
  const part = (vector: Float64Array, k: number) => vector.subarray(k * n, (k + 1) * n);
  const weighted = new Float64Array(size);
  return operatorFromFunction(size, size, (x, y) => {
    for (let k = 0; k * n < size; k++) {
      mass.operator.apply(part(x, k), part(weighted, k));
      stiffness.operator.apply(part(x, k), part(y, k));
    }
    axpy(real, weighted, y);
    if (imaginary === 0) return;
    scaleVector(-1, part(y, 1));
    for (const k of [0, 1]) axpy(-imaginary, part(weighted, 1 - k), part(y, k));
  });
}

export interface IteratedOptions {
  readonly spatialSolver: SpatialSolver | undefined;
  readonly tolerance: number;
  /** Let shifts within a factor 2 share a preconditioner. */
  readonly shares: boolean;
}

/** MINRES with K + (a + |β|) M on both parts, which bounds the condition number by √2 whatever the mesh and the shift. */
export function iteratedSystems(
  model: HeatModel,
  { spatialSolver, tolerance, shares }: IteratedOptions,
): ShiftedSystems {
  const factored = spatialSolver ? undefined : factoredSystems(model);
  const built = new Map<number, LinearOperator>();
  const preconditionerFor = (shift: number): LinearOperator => {
    const inverse =
      built.get(shift) ??
      factored?.inverseOf(shift) ??
      spatialSolver?.(model.space, shiftedForm(model, shift), { unknowns: model.unknowns });
    built.set(shift, inverse as LinearOperator);
    return inverse as LinearOperator;
  };
  return {
    solverFor(shift) {
      const size = Math.abs(shift.real) + Math.abs(shift.imaginary);
      const single = preconditionerFor(shares ? 2 ** Math.round(Math.log2(size)) : size);
      const isReal = shift.imaginary === 0;
      const options = {
        preconditioner: isReal ? single : blockDiagonalOperator([single, single]),
        tolerance,
        maxIterations: 1000,
      };
      const operator = symmetricSystem(model, shift);
      // An inner solve that falls short leaves a residual, which the outer iteration sees.
      return (layers) => {
        scaleVector(-1, layers.subarray(model.unknowns.length));
        layers.set((isReal && shift.real > 0 ? conjugateGradient : minres)(operator, layers, options).solution);
      };
    },
    dispose() {
      for (const inverse of built.values()) inverse.dispose?.();
    },
  };
}
