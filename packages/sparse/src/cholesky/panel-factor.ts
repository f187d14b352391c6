import { requireMemory } from "@knotwork/kernels";
import type { CsrArrays } from "../csr-arrays.js";
import type { SymbolicFactor } from "../direct/analyze.js";
import { NotDefiniteError, requireRegular } from "../direct/singularity.js";
import { factorPanels, forEachRow } from "./factor.js";
import { type PanelPlan, planPanels, widestBlock } from "./panels.js";
import { panelValues, planSegments, type Segment, segmentOf } from "./segments.js";
import { Sweeps } from "./sweeps.js";

/** The Cholesky factor of the leading block of a symmetric matrix, with the Schur complement onto the rest. */
export class PanelFactor {
  readonly #plan: PanelPlan;
  readonly #segments: readonly Segment[];
  /** By the number of lanes. */
  readonly #sweeps: Sweeps[] = [];

  /** `diagonal` must be positive in the leading block. */
  constructor(matrix: CsrArrays, diagonal: Float64Array, symbolic: SymbolicFactor, workspaceBytes?: number) {
    const require = (bytes: number): void =>
      requireMemory(bytes, `The Cholesky factor of ${symbolic.size} unknowns`, "Use an iterative solver.");
    require(symbolic.bytes);
    this.#plan = planPanels(symbolic.supernodes);
    this.#segments = planSegments(this.#plan, workspaceBytes);
    if (this.#segments.length > 1) require(this.#segments.reduce((sum, { workspace }) => sum + workspace.bytes, 0));
    try {
      const unknown = factorPanels(matrix, this.#plan, this.#segments);
      if (unknown !== undefined) throw new NotDefiniteError(unknown);
      const roots = diagonal.subarray(0, symbolic.supernodes.eliminated).map(Math.sqrt);
      const solve = (x: Float64Array): void => {
        for (let i = 0; i < x.length; i++) x[i] *= roots[i];
        this.solve(x, x, 1);
        for (let i = 0; i < x.length; i++) x[i] *= roots[i];
      };
      const scales = roots.map((root) => 1 / root);
      requireRegular(matrix, roots.length, { solve, solveTranspose: solve, scales, isDefinite: true });
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Solves with the leading block, for `count` right-hand sides one after another. */
  solve(rightHandSides: Float64Array, solutions: Float64Array, count: number): void {
    const { slotOf, supernodes } = this.#plan;
    const size = supernodes.eliminated;
    for (let first = 0; first < count; first += widestBlock) {
      const used = Math.min(widestBlock, count - first);
      const lanes = used === 1 ? 1 : widestBlock;
      const sweeps = this.#sweepsFor(lanes);
      const vectors = sweeps.vectors();
      for (let lane = 0; lane < lanes; lane++) {
        const start = (first + Math.min(lane, used - 1)) * size;
        for (let i = 0; i < size; i++) vectors[lanes * slotOf[i] + lane] = rightHandSides[start + i];
      }
      sweeps.forward();
      for (let i = size; i < slotOf.length; i++) {
        for (let lane = 0; lane < lanes; lane++) vectors[lanes * slotOf[i] + lane] = 0;
      }
      sweeps.backward();
      for (let lane = 0; lane < used; lane++) {
        const start = (first + lane) * size;
        for (let i = 0; i < size; i++) solutions[start + i] = vectors[lanes * slotOf[i] + lane];
      }
    }
  }

  /** b₂ − A₂₁ A₁₁⁻¹ b₁. */
  condense(rhs: Float64Array): Float64Array {
    const { slotOf, supernodes } = this.#plan;
    const vectors = this.#forward(rhs);
    return Float64Array.from(slotOf.subarray(supernodes.eliminated), (slot) => vectors[slot]);
  }

  /** A₁₁⁻¹ (b₁ − A₁₂ x₂), followed by x₂. */
  expand(rhs: Float64Array, trailing: Float64Array): Float64Array {
    const { slotOf, supernodes } = this.#plan;
    const vectors = this.#forward(rhs);
    for (let i = 0; i < trailing.length; i++) vectors[slotOf[supernodes.eliminated + i]] = trailing[i];
    this.#sweepsFor(1).backward();
    return rhs.map((_, i) => vectors[slotOf[i]]);
  }

  /** A₂₂ − A₂₁ A₁₁⁻¹ A₁₂, dense. */
  complement(): Float64Array {
    const plan = this.#plan;
    const { eliminated } = plan.supernodes;
    const size = plan.slotOf.length - eliminated;
    requireMemory(8 * size * size, `The Schur complement onto ${size} unknowns`);
    const dense = new Float64Array(size * size);
    for (let p = plan.eliminatedPanels; p < plan.panels.length; p++) {
      const values = panelValues(plan, segmentOf(this.#segments, p), p);
      const first = plan.panels[p].firstColumn - eliminated;
      forEachRow(plan.panels[p], plan.rows, (row, offset) => {
        const i = row - eliminated;
        for (let j = first, end = Math.min(i + 1, first + plan.panels[p].width); j < end; j++) {
          dense[i * size + j] = dense[j * size + i] = values[offset + 4 * (j - first)];
        }
      });
    }
    return dense;
  }

  dispose(): void {
    for (const { workspace } of this.#segments) workspace.dispose();
  }

  #sweepsFor(lanes: number): Sweeps {
    this.#sweeps[lanes] ??= new Sweeps(this.#plan, this.#segments, lanes);
    return this.#sweeps[lanes];
  }

  #forward(rhs: Float64Array): Float64Array {
    const { slotOf } = this.#plan;
    const sweeps = this.#sweepsFor(1);
    const vectors = sweeps.vectors();
    for (let i = 0; i < slotOf.length; i++) vectors[slotOf[i]] = rhs[i];
    sweeps.forward();
    return vectors;
  }
}
