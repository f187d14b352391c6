import { isSymmetricForm } from "@knotwork/assembly";
import { dot, estimateSpectrum, type LinearOperator, norm, randomVector, scaleVector } from "@knotwork/linalg";
import { type LevelDescription, SmootherBreakdownError } from "../level.js";

/** A mode that is half again as large as the rest shows within so many steps, from a random start among millions. */
const steps = 8;

/**
 * Power iteration for |λ|² / Re λ, whose reciprocal is the best damping for a complex eigenvalue.
 * With r = A x and z = B r it is r·z / r·x.
 */
function skewRadius(operator: LinearOperator, inverse: LinearOperator): number {
  let [x, z] = [randomVector(operator.rows), new Float64Array(operator.rows) as Float64Array];
  const r = new Float64Array(operator.rows);
  let radius = 0;
  for (let step = 0; step < steps + 4; step++) {
    operator.apply(x, r);
    inverse.apply(r, z);
    const growth = norm(z) / norm(x);
    // Where A is not definite no damping reduces this mode, and the most that helps is to keep its growth small.
    radius = dot(r, x) > 0 ? Math.min(dot(r, z) / dot(r, x), 10 * growth * growth + 10 * growth) : 4 * growth;
    scaleVector(1 / norm(z), z);
    [x, z] = [z, x];
  }
  return 1.1 * radius;
}

/** About the largest eigenvalue of inverse · operator, for a positive definite inverse; a damping below twice its reciprocal converges. */
export function spectralRadius(
  level: LevelDescription,
  inverse: LinearOperator,
  operator: LinearOperator = level.operator,
): number {
  if (operator.rows === 0) return 1;
  let radius = Number.NaN;
  let cause = "its spectrum is not positive";
  try {
    radius =
      level.operator.symmetric || isSymmetricForm(level.space, level.form)
        ? 1.05 * estimateSpectrum(operator, { preconditioner: inverse, steps }).largest
        : skewRadius(operator, inverse);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    cause = error.message.replace("estimateSpectrum: the preconditioner", "it");
  }
  if (radius > 0 && radius < Number.POSITIVE_INFINITY) return radius;
  throw breakdown(level, cause);
}

/** From this size on an estimate costs more than it is worth where the coarser levels leave no doubt. */
const largeLevel = 20_000;

/** The spectral radius of a smoother on a level. Where those of the two levels below agree, it follows from them. */
export function levelRadius(level: LevelDescription, inverse: LinearOperator): number {
  const { radii = [], unknowns, meshRatio = 2 } = level;
  const last = radii[radii.length - 1];
  // Where levels are left out there may be only one below; the radius is then taken to grow a little.
  const lower = radii[radii.length - 2] ?? (meshRatio > 2 ? 0.95 * last : Number.NaN);
  const isSettled = unknowns.length >= largeLevel && Math.abs(last - lower) <= 0.12 * last;
  const radius = isSettled ? Math.max(last, 2 * last - lower) : spectralRadius(level, inverse);
  radii.push(radius);
  return radius;
}

export function breakdown({ unknowns }: LevelDescription, cause: string): SmootherBreakdownError {
  return new SmootherBreakdownError(
    `The smoother breaks down on the level with ${unknowns.length} unknowns: ${cause}. Use the direct solver.`,
  );
}

/** The diagonal of the level's operator, which smoothers divide by. */
export function positiveDiagonal(level: LevelDescription): Float64Array {
  const diagonal = level.operator.diagonal();
  for (let i = 0; i < diagonal.length; i++) {
    if (diagonal[i] > 0 && diagonal[i] < Number.POSITIVE_INFINITY) continue;
    throw breakdown(level, `diagonal entry ${i} is ${diagonal[i].toPrecision(3)}, but must be positive`);
  }
  return diagonal;
}
