import { Program, Workspace } from "@knotwork/kernels";
import { combineRows, packRows, type RowSum } from "@knotwork/kernels/internal";
import { kroneckerMassInverse } from "@knotwork/kronecker";
import { type DenseMatrix, forEachEntry, transposeMatrix } from "@knotwork/linalg";
import { type RowBandMatrix, tensorSize, transposeRowBand } from "@knotwork/splines";
import { bandOf } from "../bands.js";
import type { Splitting } from "./splitting.js";

/** y = T diag(factors) Tᵀ x with T = ⊗ [P₀ C⁻ᵀ | V] and M₀ = C Cᵀ. The factors must not vary along a direction's first n₀ entries. */
export interface SplitTransform {
  apply(factors: Float64Array, x: Float64Array, y: Float64Array): void;
  dispose(): void;
}

const asBand = (matrix: DenseMatrix): RowBandMatrix => ({
  ...matrix,
  width: matrix.columns,
  first: new Int32Array(matrix.rows),
});

/** Q = [P₀ | V] or its transpose: a band and a few dense columns, so O(p) operations an entry. */
function rowSums({ smooth, outliers }: Splitting, transposed: boolean): RowSum[] {
  const after = (index: number): number => smooth.columns + index;
  if (!transposed) {
    const terms = [{ matrix: smooth }, { matrix: asBand(outliers), sourceRow: after }];
    return [{ terms: terms.filter(({ matrix }) => matrix.columns > 0) }];
  }
  return [
    { terms: [{ matrix: transposeRowBand(smooth) }] },
    { terms: [{ matrix: asBand(transposeMatrix(outliers)) }], targetRow: after },
  ];
}

const lanesPerTask = 64;

export function splitTransform(splittings: readonly Splitting[]): SplitTransform {
  const sizes = splittings.map(({ mass }) => mass.rows);
  const size = tensorSize(sizes);
  const workspace = new Workspace();
  const grids = [workspace.allocate(size), workspace.allocate(size)];
  // Each step takes the slowest direction and writes it as the fastest, so that after all the order is as before.
  const [analysis, synthesis] = [true, false].map((transposed) => {
    const program = new Program();
    for (const [step, splitting] of splittings.toReversed().entries()) {
      const { data, entries } = packRows(rowSums(splitting, transposed));
      const table = workspace.constant(data);
      const [points, lines] = [splitting.mass.rows, size / splitting.mass.rows];
      program.stage(workspace, Math.ceil(lines / lanesPerTask), (call, task) => {
        const line = task * lanesPerTask;
        const ends = { source: grids[step % 2] + line, target: grids[1 - (step % 2)] + line * points };
        const layout = { lanes: Math.min(lanesPerTask, lines - line), sourceStride: lines, targetStride: points };
        call(combineRows({ transpose: true }), { table, entries, ...ends, ...layout });
      });
    }
    return program;
  });
  const massInverse = kroneckerMassInverse(
    splittings.map(({ smoothMass }, k) =>
      bandOf(sizes[k], (add) => {
        forEachEntry(smoothMass, add);
        for (let i = smoothMass.rows; i < sizes[k]; i++) add(i, i, 1);
      }),
    ),
  );
  return {
    apply(factors, x, y) {
      const [input, output] = [0, sizes.length % 2].map((k) => workspace.view(grids[k], size));
      input.set(x);
      analysis.run();
      for (let i = 0; i < size; i++) y[i] = factors[i] * output[i];
      massInverse.apply(y, input);
      synthesis.run();
      y.set(output);
    },
    dispose() {
      workspace.dispose();
      massInverse.dispose?.();
    },
  };
}
