// p-multigrid on four curved patches: the number of iterations depends on neither the degree nor the mesh.
import {
  assemble,
  assembleLoad,
  createSpace,
  diffusionForm,
  dirichletConstraints,
  eliminate,
  errorNorms,
  loadForm,
} from "@knotwork/assembly";
import { annulusSector, createDomain, splitDomain } from "@knotwork/geometry";
import { conjugateGradient, gmres } from "@knotwork/linalg";
import { pMultigridPreconditioner } from "@knotwork/multigrid";

const domain = splitDomain(createDomain([annulusSector()]));
const exact = "sin(3 * x) * cos(2 * y)";

for (const degree of [2, 3, 5]) {
  for (const subdivisions of [8, 32]) {
    const space = createSpace(domain, { degree, subdivisions });
    const form = diffusionForm(space);
    const constraints = dirichletConstraints(space, [{ sides: domain.outerSides, value: exact }]);
    const load = assembleLoad(space, loadForm(space, `13 * ${exact}`));
    const { operator, rhs, expand } = eliminate(assemble(space, form), load, constraints);

    const preconditioner = pMultigridPreconditioner(space, form, { operator, unknowns: constraints.unknowns });
    const krylov = preconditioner.symmetric ? conjugateGradient : gmres;
    const { status, iterations, solution } = krylov(operator, rhs, { preconditioner });
    const { l2 } = errorNorms(space, expand(solution), exact);
    console.log(
      `degree ${degree}, ${rhs.length} unknowns: ${status} in ${iterations} iterations, L² error ${l2.toExponential(1)}`,
    );
    preconditioner.dispose();
    operator.dispose();
  }
}
