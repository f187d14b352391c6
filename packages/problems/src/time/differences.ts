import { axpy } from "@knotwork/linalg";
import { cylinderErrors, type SpaceTimeField } from "@knotwork/space-time";
import { applyAlong, transferMatrix } from "@knotwork/splines";
import { carriedOver } from "../study/refinement.js";

/**
 * The norms over the cylinder of the difference between the first component of a field and that of one
 * on a finer mesh, in space and in time.
 */
export function differencesInTime(coarse: SpaceTimeField, fine: SpaceTimeField): Record<string, number> {
  const [{ size }, { space }] = [coarse.space, fine];
  const carried = new Float64Array(coarse.time.size * space.size);
  for (let layer = 0; layer < coarse.time.size; layer++) {
    const own = coarse.coefficients.subarray(layer * size, (layer + 1) * size);
    carried.set(carriedOver(coarse.space, own, space), layer * space.size);
  }
  const coefficients = applyAlong(transferMatrix(coarse.time, fine.time), 1, [space.size, coarse.time.size], carried);
  axpy(-1, fine.coefficients, coefficients);
  return cylinderErrors({ ...fine, coefficients }, 0);
}
