import { assemble, type Constraints, diffusionForm, elasticityForm, type Space } from "@knotwork/assembly";
import { estimateSpectrum, SingularMatrixError } from "@knotwork/linalg";
import { Owner } from "@knotwork/linalg/internal";
import { cholesky } from "@knotwork/sparse";

/**
 * The largest α with ‖ε(v)‖ ≥ α ‖∇v‖ for all displacements of the space that vanish where `constraints` prescribe them.
 * α⁻² is the largest eigenvalue of the vector Laplacian against ∫ ε(u) : ε(v). It is small for slender bodies, and slows
 * solvers down unless, like IETI-DP, they feel only that of each patch (Sogn and Takacs).
 */
export function kornConstant(space: Space, { unknowns }: Pick<Constraints, "unknowns">): number {
  if (space.components.some(({ conforming }) => conforming.includes(false)))
    throw new RangeError("The Korn constant needs a conforming space.");
  const owner = new Owner();
  try {
    const [strain, gradient] = [elasticityForm(space, { lambda: 0, mu: 0.5 }), diffusionForm(space)].map((form) => {
      const operator = assemble(space, form).restrict(unknowns);
      owner.own(operator);
      return operator;
    });
    const preconditioner = cholesky(strain.toCsr());
    owner.own(preconditioner);
    return estimateSpectrum(gradient, { preconditioner, steps: 60 }).largest ** -0.5;
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new SingularMatrixError("The constraints leave a rigid motion free, so Korn's inequality does not hold.");
  } finally {
    owner.dispose();
  }
}
