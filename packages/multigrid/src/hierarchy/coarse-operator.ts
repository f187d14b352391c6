import {
  type AssemblyMethod,
  assemblyBytes,
  expressionOf,
  type Form,
  type FormOperator,
  type Space,
} from "@knotwork/assembly";
import { assembleCoarse, galerkinProduct } from "@knotwork/assembly/internal";
import { fold, type Operator } from "@knotwork/expressions";
import type { LevelDescription } from "../level.js";

export type CoarseOperatorKind = "auto" | "galerkin" | "rediscretized";

const roughOperators = new Set<Operator>([
  "select",
  "less",
  "lessOrEqual",
  "equal",
  "min",
  "max",
  "abs",
  "sign",
  "floor",
  "trunc",
]);

/** Whether a coefficient of the equation may jump or kink inside a patch. One that only switches by `patch` does not. */
export function hasRoughCoefficients(form: Form): boolean {
  const coefficients = form.flatMap(({ over = "domain", stabilizes, terms }) =>
    over === "domain" && !stabilizes ? terms.map(({ coefficient }) => expressionOf(coefficient)) : [],
  );
  const traits = fold<{ varies: boolean; rough: boolean }>(coefficients, (node, operands) => {
    const varies = node.kind === "variable" ? node.name !== "patch" : operands.some((operand) => operand.varies);
    const switches = node.kind === "operation" && node.operator === "select" ? operands[0].varies : varies;
    const isRough = node.kind === "callback" || (node.kind === "operation" && roughOperators.has(node.operator));
    return { varies, rough: (isRough && switches) || operands.some(({ rough }) => rough) };
  });
  return traits.some(({ rough }) => rough);
}

/** Matrices beyond these sizes take longer to assemble than their matrix-free products take in a whole solve. */
const [largestByWeights, largestByGauss] = [2 ** 22, 2 ** 28];
/** The Galerkin product copies a block into a workspace twice. */
const largestBlock = 2 ** 26;

/** A coarse level is matrix-free only below a problem that is, and gives up symmetry only if that has. */
function methodFor(space: Space, { form, operator }: LevelDescription): AssemblyMethod {
  if (!operator.isMatrixFree) return "gauss";
  const bytes = assemblyBytes(space, form);
  const suitsWeights = !operator.symmetric && space.meshes.flat().every(({ elementCount }) => elementCount >= 4);
  if (suitsWeights && bytes > largestByWeights) return "weighted-matrix-free";
  return bytes > largestByGauss ? "gauss-matrix-free" : "gauss";
}

function fitsProduct({ space, operator }: LevelDescription): boolean {
  const entries = (mesh: Space["meshes"][number]) =>
    mesh.reduce((count, { size, degree }) => count * size * (2 * degree + 1), 1);
  return !operator.isMatrixFree && space.meshes.every((mesh) => entries(mesh) <= largestBlock);
}

/** The operator on the whole of `space`, the level below `fine`. `auto` takes whichever kind is cheaper. */
export function coarseOperatorOf(
  space: Space,
  fine: LevelDescription,
  problem: LevelDescription,
  kind: CoarseOperatorKind,
  isStored: boolean,
): FormOperator {
  // Stabilization must grow with the coarse elements.
  const prefersProduct = space.domain.dimension < 3 && !problem.form.some(({ stabilizes }) => stabilizes);
  if ((kind === "galerkin" || (kind === "auto" && prefersProduct)) && fitsProduct(fine))
    return galerkinProduct(fine.operator, space);
  const galerkin = kind === "galerkin";
  const method = isStored || galerkin ? "gauss" : methodFor(space, problem);
  return assembleCoarse(space, problem.space, problem.form, { galerkin, method });
}
