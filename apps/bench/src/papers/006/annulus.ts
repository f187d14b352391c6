import { Patch } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";

/** The polynomial quarter annulus of radii 1 and 2 of both papers on optimal control. Direction 1 is radial. */
export function polynomialAnnulus(): Patch {
  const m = Math.SQRT2 - 0.5;
  const bases = [SplineBasis.uniform(1, 1), SplineBasis.uniform(2, 1)];
  return new Patch({ bases, points: [1, 0, 2, 0, m, m, 2 * m, 2 * m, 0, 1, 0, 2], spaceDimension: 2 });
}

/** The indicator of a disc. */
export const inDisc = (x: number, y: number, radius: number): string =>
  `((x - ${x})^2 + (y - ${y})^2 < ${radius ** 2})`;
