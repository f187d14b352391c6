// The three space-time methods on one problem with a known solution.
import { createSpace } from "@knotwork/assembly";
import { annulusSector } from "@knotwork/geometry";
import { cylinderErrors, solveGalerkin, solveLeastSquares, solveSlabs } from "@knotwork/space-time";
import { SplineBasis } from "@knotwork/splines";

const exact = "sin(x)*cos(y)*exp(-2*t)";
const space = createSpace(annulusSector(), { degree: 3, subdivisions: 8 });
const problem = {
  space,
  time: SplineBasis.uniform(3, 8),
  initial: exact,
  dirichlet: [{ sides: space.domain.outerSides, value: exact }],
};

for (const solve of [solveGalerkin, solveLeastSquares, solveSlabs]) {
  const result = solve(problem);
  const error = cylinderErrors(result, exact).l2.toExponential(1);
  console.log(`${solve.name}: ${result.status}, ${result.unknowns} unknowns, L² error ${error}`);
}
