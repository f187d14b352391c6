import {
  type AssemblyMethod,
  type AssemblyOptions,
  type Form,
  type FormOperator,
  isSymmetricForm,
  type Space,
} from "@knotwork/assembly";
import { availableMemory } from "@knotwork/kernels";
import type { LinearOperator } from "@knotwork/linalg";
import { checkChoice } from "../checks.js";
import { patchSize } from "../core/deal.js";
import type { RankSetting } from "../problem.js";
import { squareTerms } from "./patch-model.js";

/**
 * Builds a symmetric, positive definite approximate inverse of a form on one patch, such as `multigridPreconditioner`.
 * `operator` is that of the form, restricted to `unknowns`, which ascend. It is borrowed.
 */
export type PatchPreconditioner = (
  space: Space,
  form: Form,
  restricted: { readonly operator: FormOperator; readonly unknowns: Int32Array },
) => LinearOperator;

/**
 * `minres` and `bramble-pasciak` iterate on the unknowns and the multipliers together, and solve nothing exactly.
 * `nested` iterates on the multipliers, and solves the patches by inner iterations; `direct-neumann` does so only for
 * their interiors.
 */
export type InexactVariant = "minres" | "bramble-pasciak" | "nested" | "direct-neumann";
const variants: readonly InexactVariant[] = ["minres", "bramble-pasciak", "nested", "direct-neumann"];

export interface InexactOptions {
  /** `fast-diagonalization` by default. */
  readonly local?: "fast-diagonalization" | "direct" | PatchPreconditioner;
  /** `minres` by default. */
  readonly variant?: InexactVariant;
  /** Chebyshev steps for each patch's Neumann problem in a preconditioner: 3 for `bramble-pasciak`, else 1. */
  readonly steps?: number;
}

export const isNested = (variant: InexactVariant): boolean => variant === "nested" || variant === "direct-neumann";

export function checkInexactOptions({ local, variant = "minres", steps }: InexactOptions): void {
  if (typeof local !== "function") checkChoice("local", local, ["fast-diagonalization", "direct"]);
  checkChoice("variant", variant, variants);
  if (isNested(variant) && local === "direct")
    throw new RangeError(`The variant ${variant} needs an inexact local solver. With direct ones, leave it out.`);
  if (steps === undefined) return;
  if (!Number.isInteger(steps) || steps < 1 || steps > 100)
    throw new RangeError(`steps must be a whole number from 1 to 100, not ${steps}.`);
  if (isNested(variant) || local === "direct")
    throw new RangeError("steps is for local problems that are not solved exactly. Leave it out.");
}

export function requireSuitable({ problem: { space, form }, options }: RankSetting, what: string): void {
  if (!isSymmetricForm(space, form))
    throw new RangeError(`${what} needs a symmetric problem, and this one is not. Use ieti-dp with local: direct.`);
  if (squareTerms(form, 1).length === 0)
    throw new RangeError(
      `${what} needs an equation with diffusion, and this one has none. Use ieti-dp with local: direct.`,
    );
  if (options.assembly?.method?.startsWith("weighted"))
    throw new RangeError(`${what} needs a symmetric matrix, and that of weighted quadrature is not. Use gauss.`);
}

/** Above this many bytes in 3D, a product is as fast to recompute as to read. */
const largestMatrices = 2 ** 29;

function matrixBytes(space: Space): number {
  const bytesOf = (meshes: Space["meshes"][number], patch: number): number =>
    meshes.reduce((row, { size, degree }) => row * Math.min(size, 2 * degree + 1), 8 * patchSize(space, patch));
  return space.components.length * space.meshes.reduce((total, meshes, patch) => total + bytesOf(meshes, patch), 0);
}

export type PatchAssembly = Omit<AssemblyOptions, "field"> | undefined;

/**
 * The caller's choice, or else Gauss matrices while they are small.
 * @param entriesFor - What needs the entries of the matrices, if anything does.
 */
export function chooseAssembly(
  { problem: { space }, options, communicator }: RankSetting,
  entriesFor?: string,
): { method: AssemblyMethod; assembly: PatchAssembly } {
  const { assembly } = options;
  if (entriesFor && assembly?.method?.endsWith("matrix-free"))
    throw new RangeError(`${entriesFor} needs a matrix, and ${assembly.method} has none. Use gauss.`);
  const limit = Math.min(space.domain.dimension === 3 ? largestMatrices : Infinity, availableMemory() / 3);
  // Ranks see different amounts of free memory, and must choose alike.
  const excess = Float64Array.of(matrixBytes(space) - limit);
  communicator.allReduce(excess, "max");
  const isLarge = !entriesFor && excess[0] > 0;
  const method = assembly?.method ?? (isLarge ? "gauss-matrix-free" : "gauss");
  return { method, assembly: method === "gauss" && assembly?.box === undefined ? undefined : { ...assembly, method } };
}
