import type { Space } from "@knotwork/assembly";
import { kroneckerProduct } from "@knotwork/kronecker";
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import { type RowBandMatrix, type SplineBasis, transferMatrix } from "@knotwork/splines";
import { allIndices, gather, keepFirstUse, localUnknowns, scatterAdd } from "../indices.js";

/** The embedding of a subspace. */
export interface Transfer {
  /** The coarse functions that are made of fine unknowns alone. */
  readonly coarseUnknowns: Int32Array;
  /** From the coarse unknowns to the fine ones. Its transpose restricts. Dispose of it after use. */
  readonly prolongation: LinearOperator;
}

/** One patch of one component, on one level. NURBS function i is weights[i] times B-spline i, over a common denominator. */
interface End {
  readonly indices: Int32Array;
  readonly factors?: Float64Array;
}

/** By component and patch. Patches with the same bases share one product. */
function patchProducts(coarse: Space, fine: Space): LinearOperator[] {
  const numbers = new Map<SplineBasis, number>();
  const numberOf = (basis: SplineBasis) => numbers.get(basis) ?? numbers.set(basis, numbers.size).size - 1;
  const products = new Map<string, LinearOperator>();
  return fine.components.flatMap(({ patches }, component) =>
    patches.map(({ bases }, patch) => {
      const from = coarse.components[component].patches[patch].bases;
      const key = [...from, ...bases].map(numberOf).join();
      const factors = (): RowBandMatrix[] => bases.map((basis, k) => transferMatrix(from[k], basis));
      if (!products.has(key)) products.set(key, kroneckerProduct(factors()));
      return products.get(key) as LinearOperator;
    }),
  );
}

function unknownsBelow(
  coarse: Space,
  products: readonly LinearOperator[],
  fineLocals: readonly Int32Array[],
  [input, output]: readonly Float64Array[],
): Int32Array {
  const isFixed = new Uint8Array(coarse.size);
  const patchCount = coarse.domain.patches.length;
  for (const [index, local] of fineLocals.entries()) {
    if (!local.includes(-1)) continue;
    const component = Math.floor(index / patchCount);
    const dofs = coarse.components[component].dofs[index % patchCount];
    const [fixed, touched] = [input.subarray(0, local.length), output.subarray(0, dofs.length)];
    for (let i = 0; i < local.length; i++) fixed[i] = local[i] < 0 ? 1 : 0;
    products[index].applyTranspose?.(fixed, touched);
    for (let i = 0; i < dofs.length; i++) if (touched[i] > 0) isFixed[coarse.offsets[component] + dofs[i]] = 1;
  }
  return allIndices(coarse.size).filter((dof) => !isFixed[dof]);
}

function multiplyBy(factors: Float64Array | undefined, x: Float64Array): void {
  if (factors) for (let i = 0; i < factors.length; i++) x[i] *= factors[i];
}

/** Knot insertion, degree elevation or both, patch by patch as Kronecker products. `coarse` must be a subspace of `fine`. */
export function nestedTransfer(coarse: Space, fine: Space, fineUnknowns: Int32Array = allIndices(fine.size)): Transfer {
  const products = patchProducts(coarse, fine);
  const fineLocals = localUnknowns(fine, fineUnknowns).flat();
  const longest = products.reduce((most, { rows }) => Math.max(most, rows), 0);
  const [input, output] = [new Float64Array(longest), new Float64Array(longest)];
  const coarseUnknowns = unknownsBelow(coarse, products, fineLocals, [input, output]);
  // A row that several patches share is set by the first alone.
  keepFirstUse(fineLocals, fineUnknowns.length);
  const weightsOf = (space: Space) => space.components.flatMap(({ patches }) => patches.map(({ weights }) => weights));
  const coarseLocals = localUnknowns(coarse, coarseUnknowns).flat();
  const below = weightsOf(coarse).map((factors, k): End => ({ indices: coarseLocals[k], factors }));
  const above = weightsOf(fine).map(
    (weights, k): End => ({ indices: fineLocals[k], factors: weights?.map((w) => 1 / w) }),
  );
  const transfer =
    (sources: End[], targets: End[], method: "apply" | "applyTranspose") => (x: Float64Array, y: Float64Array) => {
      y.fill(0);
      for (const [k, product] of products.entries()) {
        const [source, target] = [sources[k], targets[k]];
        gather(source.indices, x, input);
        multiplyBy(source.factors, input);
        product[method]?.(input.subarray(0, source.indices.length), output.subarray(0, target.indices.length));
        multiplyBy(target.factors, output);
        scatterAdd(target.indices, output, y);
      }
    };
  const prolongation = operatorFromFunction(
    fineUnknowns.length,
    coarseUnknowns.length,
    transfer(below, above, "apply"),
    {
      applyTranspose: transfer(above, below, "applyTranspose"),
      dispose() {
        for (const product of new Set(products)) product.dispose?.();
      },
    },
  );
  return { coarseUnknowns, prolongation };
}
