import { mergeBreakpoints } from "@knotwork/quadrature";
import { SplineBasis } from "@knotwork/splines";
import { type AssemblyMethod, assemble } from "../engines/assemble.js";
import { whyNotWeightedQuadrature } from "../engines/weighted-limits.js";
import { type Form, isOverDomain } from "../form/form.js";
import { interiorPenaltyForm } from "../form/weak-coupling.js";
import type { Space } from "../space/space.js";
import { anatomyOf, type FormOperator, formOperator } from "./form-operator.js";

export interface CoarseAssemblyOptions {
  /** `gauss` by default. Where weighted quadrature does not apply, Gauss's rule takes its place. */
  readonly method?: AssemblyMethod;
  /** Integrates over the domain at the fine space's points too, which gives the Galerkin product Pᵀ A P. */
  readonly galerkin?: boolean;
}

/** The space with elements that are cut at the geometry's knots, across which Gauss's rule would fail. */
function cutAtKnots(space: Space): Space {
  const meshes = space.meshes.map((own, patch) =>
    own.map((mesh, k) => {
      const breakpoints = mergeBreakpoints([mesh.breakpoints, space.domain.patches[patch].bases[k].breakpoints]);
      return breakpoints.length > mesh.breakpoints.length
        ? SplineBasis.fromBreakpoints(mesh.degree, breakpoints)
        : mesh;
    }),
  );
  return { ...space, meshes };
}

/** The integrals over sides and interfaces, with the interior penalties that `assemble` would add. */
function integralsOnSides(space: Space, form: Form): Form {
  const isBroken = space.components.some(({ conforming }) => conforming.includes(false));
  const adds = isBroken && !form.some(({ over }) => over === "interfaces");
  return [...form.filter((integral) => !isOverDomain(integral)), ...(adds ? interiorPenaltyForm(space, form) : [])];
}

/**
 * The operator, on a subspace `coarse`, of a form that was written for `fine`. Sides and interfaces are integrated on
 * the fine mesh, so that penalties keep their value there: a smaller one would let the correction overshoot.
 */
export function assembleCoarse(
  coarse: Space,
  fine: Space,
  form: Form,
  options: CoarseAssemblyOptions = {},
): FormOperator {
  const { galerkin, method = "gauss" } = options;
  const byGauss = method.endsWith("matrix-free") ? "gauss-matrix-free" : "gauss";
  const onFineMesh = { ...coarse, meshes: fine.meshes, quadraturePoints: fine.quadraturePoints };
  if (galerkin) return assemble(onFineMesh, form, { method: byGauss });
  const uncoupled: Form = [...form.filter(isOverDomain), { over: "interfaces", terms: [] }];
  const cut = cutAtKnots(coarse);
  const applies = method === byGauss || !whyNotWeightedQuadrature(cut, form);
  const inside = assemble(cut, uncoupled, {
    method: applies ? method : byGauss,
    sharesWeights: method === "weighted-matrix-free",
  });
  const onSides = integralsOnSides(fine, form);
  if (onSides.length === 0) return inside;
  const both = [inside, assemble(onFineMesh, onSides)];
  const parts = both.flatMap((operator) => anatomyOf(operator).parts);
  return formOperator(parts, coarse.size, inside.symmetric && both[1].symmetric);
}
