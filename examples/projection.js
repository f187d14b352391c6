// The L² projection of a function onto splines on a disc, whose map is singular at four points.
// Plain CG needs more steps with each degree; with the mass preconditioner a handful is enough.
import * as iga from "@knotwork/assembly";
import { disc } from "@knotwork/geometry";
import { conjugateGradient } from "@knotwork/linalg";

const target = "cos(pi*x) * cos(pi*y)";

for (const degree of [2, 4, 6]) {
  const space = iga.createSpace(disc(), { degree, subdivisions: 32 });
  const mass = iga.assemble(space, iga.massForm(space));
  const load = iga.assembleLoad(space, iga.loadForm(space, target));
  const solve = (preconditioner) =>
    conjugateGradient(mass, load, { preconditioner, tolerance: 1e-10, maxIterations: 20_000 });

  const { solution, iterations } = solve(iga.massPreconditioner(space));
  const chanEvans = solve(iga.chanEvansPreconditioner(space)).iterations;
  const error = iga.errorNorms(space, solution, target).l2.toExponential(1);
  console.log(
    `degree ${degree}: L² error ${error}, ${iterations} steps (Chan-Evans ${chanEvans}, plain CG ${solve().iterations})`,
  );
}
