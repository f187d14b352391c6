import type { Space } from "@knotwork/assembly";
import { checkChoice } from "@knotwork/linalg/internal";
import type { ControlOptions, ParabolicControlProblem } from "./problem.js";

export function checkPositive(name: string, value: number): void {
  if (value > 0 && value < Number.POSITIVE_INFINITY) return;
  throw new RangeError(`${name} must be a positive number, not ${value}.`);
}

/** The state equation is kept in strong form, so the state must have second derivatives in L². */
function checkStateSpace({ domain, components, quadraturePoints }: Space): void {
  const refuse = (cause: string): never => {
    throw new RangeError(`The state of a control problem must be a C1 spline on one patch, but ${cause}.`);
  };
  if (domain.patches.length > 1) refuse(`there are ${domain.patches.length} patches`);
  if (domain.interfaces.length > 0) refuse("the patch has a seam");
  if (components.length > 1) refuse(`the space has ${components.length} components`);
  const [{ bases, weights }] = components[0].patches;
  if (weights) refuse("the basis is NURBS. Use basis: bspline, which keeps the geometry exact");
  for (const [k, { degree, continuity }] of bases.entries()) {
    const place = `in direction ${k + 1}`;
    const ofMap = domain.patches[0].bases[k].continuity;
    if (ofMap < 1) refuse(`the geometry is only C${ofMap} at a knot ${place}`);
    if (degree < 2) refuse(`the degree is ${degree} ${place}. Use degree 2 or more`);
    if (continuity < 1) refuse(`the smoothness is ${continuity} ${place}`);
    if (quadraturePoints[k] <= degree)
      throw new RangeError(`The control needs ${degree + 1} quadraturePoints ${place}, not ${quadraturePoints[k]}.`);
  }
}

export function checkProblem(problem: ParabolicControlProblem, options: ControlOptions): void {
  checkPositive("The regularization", problem.regularization);
  checkPositive("The diffusion", problem.diffusion ?? 1);
  checkStateSpace(problem.space);
  checkChoice("system", options.system, ["reduced", "3x3", "2x2", "direct"]);
  checkChoice("mass", options.mass, ["exact", "kronecker"]);
  checkChoice("controlSpace", options.controlSpace, ["standard", "smooth"]);
  checkChoice("experiment", options.experiment, ["random-start", "random-load"]);
  const { system = "reduced" } = options;
  if (options.mass === "kronecker" && (system === "reduced" || system === "direct"))
    throw new RangeError(`The system ${system} has no mass block to approximate. Use the system 3x3 or 2x2.`);
  if (options.spatialSolver && system === "direct")
    throw new RangeError("The direct solver has no spatial solver. Use the system reduced.");
  if (!problem.measurements) return;
  const idle = (["desired", "region", "intervals", "instants"] as const).find((key) => problem[key] !== undefined);
  if (idle) throw new RangeError(`Measurements say what is observed, and where and when. Leave ${idle} out.`);
  if (options.spatialSolver)
    throw new RangeError("Measurements at points are no integral, which multigrid needs. Use the default solver.");
}
