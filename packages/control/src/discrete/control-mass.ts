import {
  assemble,
  type FormOperator,
  massForm,
  massPreconditioner,
  quantities,
  type Space,
  sample,
} from "@knotwork/assembly";
import { kroneckerMassInverse } from "@knotwork/kronecker";
import { conjugateGradient, type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import { splineIntegrals } from "@knotwork/quadrature";
import { cholesky, tensorDissection } from "@knotwork/sparse";
import { lazy } from "../resources.js";
import { basesOf, type GaussGrid, outerProduct } from "./gauss-grid.js";

/** The mass matrix of the control in space. Each part is made when first needed. */
export interface ControlMass {
  matrix(): FormOperator;
  /** Exact to rounding. */
  inverse(): LinearOperator;
  /** The inverse of the Kronecker product that agrees with it on the lines through the centre of the patch. */
  kroneckerInverse(): LinearOperator;
}

/** One factor for each direction, at its Gauss points: j(·, ½) and j(½, ·) / j(½, ½) for j = |det J|. */
function jacobianFactors(space: Space, { rules }: GaussGrid): Float64Array[] {
  const centre = basesOf(space).map(({ start, end }) => [(start + end) / 2]);
  const jacobianOn = (points: ArrayLike<number>[]) => sample(space, 0, points, [quantities.jacobian()])[0];
  const [atCentre] = jacobianOn(centre);
  return rules.map(({ points }, k) => {
    const line = jacobianOn(centre.map((middle, l) => (l === k ? points : middle)));
    return k === 0 ? line : line.map((entry) => entry / atCentre);
  });
}

/** Solves to rounding by CG, which takes a handful of steps. */
export function iteratedMassInverse(mass: LinearOperator, preconditioner: LinearOperator): LinearOperator {
  return operatorFromFunction(mass.rows, mass.rows, (rhs, x) => {
    const { solution, residual, reason } = conjugateGradient(mass, rhs, { preconditioner, tolerance: 1e-14 });
    if (!(residual < 1e-11)) throw new RangeError(`A mass matrix cannot be inverted: ${reason}. Lower the degree.`);
    x.set(solution);
  });
}

/** In 3D, the factor of a continuous space with more functions takes longer than all the iterations. */
const largestFactored = 20_000;

export function controlMass(space: Space, grid: GaussGrid, owner: Owner): ControlMass {
  const bases = basesOf(space);
  const matrix = lazy(() => owner.own(assemble(space, massForm(space))));
  const factors = lazy(() => jacobianFactors(space, grid));
  const kroneckerInverse = lazy(() => {
    const masses = grid.rules.map(({ points, weights }, k) =>
      splineIntegrals(bases[k], { rule: { points, weights: weights.map((weight, q) => weight * factors()[k][q]) } }),
    );
    return owner.own(kroneckerMassInverse(masses));
  });
  const inverse = lazy((): LinearOperator => {
    const isProduct = outerProduct(factors()).every((entry, q) => Math.abs(entry / grid.jacobian[q] - 1) < 1e-12);
    if (isProduct) return kroneckerInverse();
    if (bases.length === 3 && space.size > largestFactored && bases.some(({ continuity }) => continuity >= 0))
      return iteratedMassInverse(matrix(), owner.own(massPreconditioner(space)));
    const ordering = tensorDissection(
      bases.map(({ size }) => size),
      bases,
    );
    return owner.own(cholesky(matrix().toCsr(), { ordering }));
  });
  return { matrix, inverse, kroneckerInverse };
}
