// IETI-DP on more and more patches, whose coefficients jump by a million: the number of iterations stays the same.
import { createSpace, diffusionForm, dirichletConstraints, loadForm } from "@knotwork/assembly";
import { annulusSector, createDomain, splitDomain } from "@knotwork/geometry";
import { solveIeti } from "@knotwork/ieti";

for (const times of [2, 3]) {
  const domain = createDomain(splitDomain(createDomain([annulusSector()]), times).patches);
  const space = createSpace(domain, { degree: 3, subdivisions: 4 });
  const problem = {
    space,
    form: diffusionForm(space, "patch % 5 < 2 ? 1e6 : 1"),
    load: loadForm(space, 1),
    constraints: dirichletConstraints(space, [{ sides: domain.outerSides, value: 0 }]),
  };
  for (const method of ["ieti-dp", "bddc"]) {
    const { status, iterations, condition, subdomains } = solveIeti(problem, { method });
    console.log(
      `${method}, ${subdomains} patches: ${status} in ${iterations} iterations, condition ${condition.toFixed(2)}`,
    );
  }
}
