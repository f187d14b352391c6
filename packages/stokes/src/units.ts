// The Euclidean residual adds forces to fluxes. Unknowns in natural units keep either from hiding the other.
import { type Domain, domainMeasure } from "@knotwork/geometry";

/** The nearest power of 16, by which scaling is exact. A problem whose sizes are near 1 stays as it is. */
export const roundedUnit = (size: number): number => 16 ** Math.round(Math.log2(size) / 4);

/** The edge of the cube that has the domain's measure. */
export const lengthOf = (domain: Domain): number => domainMeasure(domain) ** (1 / domain.dimension);
