import { expressionOf, integrate, type PatchProblem } from "@knotwork/assembly";
import { sum } from "@knotwork/expressions";
import type { Interfaces } from "./interfaces.js";
import type { LocalProblem } from "./local-problem.js";

/** Weigh the holders of an unknown equally, by their patches' mean coefficients, or by their diagonal entries. */
export type Scaling = "multiplicity" | "coefficient" | "stiffness";
export const scalings: readonly Scaling[] = ["multiplicity", "coefficient", "stiffness"];

/** The mean of the trace of the leading coefficient, by a coarse rule. */
function meanCoefficient({ space, form }: PatchProblem): number {
  const terms = form.flatMap(({ over = "domain", terms }) => (over === "domain" ? terms : []));
  const diagonal = terms.filter(
    ({ test, trial }) => `${test.axes}` === `${trial?.axes}` && (test.component ?? 0) === (trial?.component ?? 0),
  );
  const order = Math.max(...diagonal.map(({ test }) => test.axes.length));
  const trace = sum(
    diagonal.flatMap(({ coefficient, test }) => (test.axes.length === order ? [expressionOf(coefficient)] : [])),
  );
  if (trace.kind === "constant") return trace.value;
  const [integral, measure] = integrate({ ...space, quadraturePoints: space.quadraturePoints.map(() => 2) }, [
    trace,
    1,
  ]);
  return integral / measure;
}

/** ρ for each shared unknown of a subdomain. */
export function strengthsOf(problem: LocalProblem, scaling: Scaling): Float64Array {
  const diagonal = problem.diagonal.subarray(problem.interiorCount);
  if (scaling === "stiffness") return diagonal.map(Math.abs);
  return new Float64Array(diagonal.length).fill(
    scaling === "coefficient" ? Math.abs(meanCoefficient(problem.patch)) : 1,
  );
}

export interface Weights {
  /** A shared vector: δ = ρ / Σ ρ over the holders. */
  readonly own: Float64Array;
  /** For each multiplier the δ of the other end, which is its entry in B_D. */
  readonly other: Float64Array;
}

/** @param strengths - ρ as a shared vector. */
export function weightsOf(interfaces: Interfaces, strengths: Float64Array): Weights {
  // Holders that all have no strength share equally.
  const positive = strengths.map((strength) => Math.max(strength, 1e-300));
  const totals = positive.slice();
  interfaces.sum(totals);
  const own = positive.map((strength, i) => strength / totals[i]);
  return { own, other: interfaces.across(own) };
}
