// The matrix of ∫ φᵢ ψⱼ between two spaces on one mesh, component by component.
import { assemble, assembleLoad, loadForm, mixedSpace, type Space, value } from "@knotwork/assembly";
import { kroneckerProduct } from "@knotwork/kronecker";
import {
  applyOperator,
  forEachEntry,
  type LinearOperator,
  type Matrix,
  operatorFromFunction,
  scaleVector,
} from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { CsrMatrix } from "@knotwork/sparse";
import { allIndices, gather, localUnknowns, scatterAdd } from "../indices.js";

/** Some functions of a space. */
export interface Functions {
  readonly space: Space;
  readonly unknowns: Int32Array;
}

export interface MixedMass extends LinearOperator {
  toCsr(): CsrMatrix;
  dispose(): void;
}

/** How the integrals are weighted. */
export interface Measure {
  mixedMass(rows: Functions, columns: Functions): MixedMass;
  /** ∫ φᵢ: the row sums over all columns, the prescribed ones included. */
  lumpedMass(functions: Functions): Float64Array;
}

/** Calls `visit` for the entries of factors[d − 1] ⊗ … ⊗ factors[0]. */
function forEachProduct(factors: readonly Matrix[], visit: Parameters<typeof forEachEntry>[1]): void {
  const [first, ...rest] = factors;
  if (!first) {
    visit(0, 0, 1);
    return;
  }
  forEachProduct(rest, (row, column, outer) =>
    forEachEntry(first, (i, j, inner) => visit(row * first.rows + i, column * first.columns + j, outer * inner)),
  );
}

function parametricMass(rows: Functions, columns: Functions, weights?: readonly number[]): MixedMass {
  const basesOf = ({ space }: Functions) =>
    space.components.flatMap(({ patches }) => patches.map(({ bases }) => bases));
  const [tests, trials] = [basesOf(rows), basesOf(columns)];
  const factorsOf = (k: number) => tests[k].map((basis, j) => splineIntegrals(basis, { trial: trials[k][j] }));
  const made = new Map<string, LinearOperator>();
  const products = tests.map((bases, k) => {
    const key = [...bases, ...trials[k]].map(({ knots }) => knots.join()).join(" ");
    if (!made.has(key)) made.set(key, kroneckerProduct(factorsOf(k)));
    return made.get(key) as LinearOperator;
  });
  const [above, below] = [rows, columns].map(({ space, unknowns }) => localUnknowns(space, unknowns).flat());
  const longest = products.reduce((most, product) => Math.max(most, product.rows, product.columns), 0);
  const [input, output] = [new Float64Array(longest), new Float64Array(longest)];
  const product =
    (sources: Int32Array[], targets: Int32Array[], method: "apply" | "applyTranspose") =>
    (x: Float64Array, y: Float64Array) => {
      y.fill(0);
      for (const [k, source] of sources.entries()) {
        gather(source, x, input);
        products[k][method]?.(input.subarray(0, source.length), output.subarray(0, targets[k].length));
        if (weights) scaleVector(weights[k], output.subarray(0, targets[k].length));
        scatterAdd(targets[k], output, y);
      }
    };
  const shape = { rows: rows.unknowns.length, columns: columns.unknowns.length };
  return {
    ...operatorFromFunction(shape.rows, shape.columns, product(below, above, "apply"), {
      applyTranspose: product(above, below, "applyTranspose"),
    }),
    toCsr() {
      const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
      for (const k of products.keys()) {
        forEachProduct(factorsOf(k), (i, j, entry) => {
          if (above[k][i] < 0 || below[k][j] < 0) return;
          rowIndices.push(above[k][i]);
          columnIndices.push(below[k][j]);
          values.push((weights?.[k] ?? 1) * entry);
        });
      }
      return CsrMatrix.fromTriplets({ ...shape, rowIndices, columnIndices, values });
    },
    dispose() {
      for (const own of made.values()) own.dispose?.();
    },
  };
}

/**
 * On the patches' parameters, with B-splines for NURBS: one Kronecker product a patch.
 * @param weights - A factor for each component and patch.
 */
export const parametricMeasure = (weights?: readonly number[]): Measure => ({
  mixedMass: (rows, columns) => parametricMass(rows, columns, weights),
  lumpedMass({ space, unknowns }) {
    const masses = new Float64Array(unknowns.length);
    for (const [component, locals] of localUnknowns(space, unknowns).entries()) {
      for (const [patch, { bases }] of space.components[component].patches.entries()) {
        // ∫ Bᵢ = (t[i + p + 1] − t[i]) / (p + 1)
        const columns = bases.map(({ knots, degree, size }) => ({
          rows: size,
          columns: 1,
          values: knots.slice(0, size).map((knot, i) => (knots[i + degree + 1] - knot) / (degree + 1)),
        }));
        const product = kroneckerProduct(columns);
        scatterAdd(
          locals[patch],
          applyOperator(product, Float64Array.of(weights?.[component * locals.length + patch] ?? 1)),
          masses,
        );
        product.dispose?.();
      }
    }
    return masses;
  },
});

/** With |det J|: a form on the product of the two spaces, applied without a matrix. */
export const physicalMeasure: Measure = {
  mixedMass(rows, columns) {
    const both = mixedSpace([rows.space, columns.space]);
    const count = rows.space.components.length;
    const [above, below] = [rows.unknowns, columns.unknowns.map((dof) => dof + rows.space.size)];
    const termsOf = (test: number, trial: number) =>
      Array.from(allIndices(count), (r) => ({ coefficient: 1, test: value(test + r), trial: value(trial + r) }));
    const options = { method: "gauss-matrix-free" } as const;
    const forward = assemble(both, [{ terms: termsOf(0, count) }], options).restrict(above, below);
    const backward = assemble(both, [{ terms: termsOf(count, 0) }], options).restrict(below, above);
    return {
      ...operatorFromFunction(above.length, below.length, forward.apply, { applyTranspose: backward.apply }),
      toCsr() {
        const stored = assemble(both, [{ terms: termsOf(0, count) }]);
        try {
          return stored.restrict(above, below).toCsr();
        } finally {
          stored.dispose();
        }
      },
      dispose() {
        forward.dispose();
        backward.dispose();
      },
    };
  },
  lumpedMass({ space, unknowns }) {
    const masses = new Float64Array(unknowns.length);
    const ones = space.components.map(() => 1);
    gather(unknowns, assembleLoad(space, loadForm(space, ones)), masses);
    return masses;
  },
};
