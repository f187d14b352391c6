import { type Expression, fold, type Operator } from "@knotwork/expressions";
import { checkRegularity } from "@knotwork/geometry";
import type { SplineBasis } from "@knotwork/splines";
import { domainTerms, expressionOf, type Form } from "../../form/form.js";
import type { Space } from "../../space/space.js";

const roughOperators: Partial<Record<Operator, string>> = {
  less: "a comparison",
  lessOrEqual: "a comparison",
  equal: "a comparison",
  min: "min",
  max: "max",
  abs: "abs",
  sign: "sign",
  floor: "floor or %",
  trunc: "floor or %",
};

/** What may make a coefficient jump or kink inside a patch. A formula in `patch` alone is constant there. */
function roughness(coefficients: readonly Expression[]): string | undefined {
  let cause: string | undefined;
  fold<boolean>(coefficients, (node, operandsVary) => {
    if (node.kind === "variable") {
      if (node.name.startsWith("field")) cause ??= "depends on a spline field";
      return !/^(patch|degree|length\d+)$/.test(node.name);
    }
    if (!operandsVary.includes(true)) return false;
    if (node.kind === "callback") cause ??= "is a JavaScript function";
    else if (node.kind === "operation") {
      const name = node.operator === "select" && operandsVary[0] ? "a condition" : roughOperators[node.operator];
      if (name) cause ??= `uses ${name}`;
    }
    return true;
  });
  return cause;
}

function isUniform({ breakpoints, start, end, elementCount }: SplineBasis): boolean {
  const slack = 1e-13 * (end - start) + 4 * Number.EPSILON * Math.max(-start, end);
  return breakpoints.every((u, e) => Math.abs(u - start - (e * (end - start)) / elementCount) <= slack);
}

const refines = (fine: readonly SplineBasis[], coarse: readonly SplineBasis[]): boolean =>
  fine.every(({ elementCount }, k) => elementCount % coarse[k].elementCount === 0);

/**
 * Why a surrogate matrix cannot be used for a form on a space, or undefined if it can. It needs entries that depend
 * smoothly on the row: inner functions that are shifted copies of each other, and a smooth map and coefficients.
 */
export function whyNotSurrogate(space: Space, form: Form): string | undefined {
  if (space.domain.dimension < 2) return "it needs two or three directions";
  for (const [index, patch] of space.domain.patches.entries()) {
    const place = `patch ${space.domain.origins[index]}`;
    const knotted = patch.bases.findIndex(({ elementCount }) => elementCount > 1);
    if (knotted >= 0)
      return `the map of ${place} has inner knots in direction ${knotted + 1}, where it is not smooth (split the patch at its knots)`;
    const all = space.components.map(({ patches }) => patches[index].bases);
    for (const [k, basis] of all.flatMap((bases) => [...bases.entries()])) {
      if (basis.continuity < basis.degree - 1)
        return `${place} has repeated knots in direction ${k + 1}, and it needs smoothness degree − 1`;
      if (!isUniform(basis)) return `${place} has uneven knots in direction ${k + 1}, and it needs equal elements`;
    }
    if (!all.every((one) => all.every((other) => refines(one, other) || refines(other, one))))
      return `on ${place} two components have meshes of which neither refines the other`;
    if (checkRegularity(patch).kind !== "regular")
      return `the map of ${place} is singular, so that the entries are not smooth near that place`;
  }
  const cause = roughness(domainTerms(form).map(({ coefficient }) => expressionOf(coefficient)));
  return cause && `a coefficient ${cause}, so it may jump or kink inside a patch`;
}
