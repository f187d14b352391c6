// The same problem on a finer mesh, and a solution carried over to it.
import { type MeshOptions, type PerDirection, patchCoefficients, type Space } from "@knotwork/assembly";
import { applyTensor, type SplineBasis, transferMatrix } from "@knotwork/splines";
import type { Problem } from "../problem.js";

/** As many as a problem file may list. */
const mostKnots = 20_000;

/** The explicit knots of one of the file's patches, with those that cut each of its elements into `parts`. */
function cutKnots(coarse: Space, origin: number, knots: NonNullable<MeshOptions["knots"]>, parts: number) {
  const meshes = coarse.meshes.filter((_, patch) => coarse.domain.origins[patch] === origin);
  return knots.map((given, k) => {
    if (!given) return null;
    const spans = new Map(
      meshes.flatMap((mesh) => [...mesh[k].breakpoints.subarray(1)].map((high, e) => [mesh[k].breakpoints[e], high])),
    );
    if (spans.size * parts > mostKnots)
      throw new RangeError(`space.knots: a direction would have more than ${mostKnots} explicit knots.`);
    const cuts = [...spans].flatMap(([low, high]) =>
      Array.from({ length: parts - 1 }, (_, i) => low + ((high - low) * (i + 1)) / parts),
    );
    return [...given, ...cuts];
  });
}

/** The problem with each element of its space, `coarse`, cut into `parts` in every direction and in time, and without outputs. */
export function refinedProblem(problem: Problem, coarse: Space, parts: number, timeMesh?: SplineBasis): Problem {
  const { space = {} } = problem.sections;
  const scaled = (count: PerDirection = 8): PerDirection =>
    typeof count === "number" ? count * parts : count.map((entry) => entry * parts);
  const overrides = [...new Set(coarse.domain.origins)].flatMap((origin) => {
    const own = space.patches?.[origin];
    const knots = own?.knots ?? (own?.subdivisions === undefined ? space.knots : undefined);
    if (!own && !knots) return [];
    const subdivisions = scaled(own?.subdivisions ?? space.subdivisions);
    return [[origin, { ...own, subdivisions, knots: knots && cutKnots(coarse, origin, knots, parts) }]];
  });
  const patches = overrides.length > 0 ? Object.fromEntries(overrides) : undefined;
  const refined = { ...space, subdivisions: scaled(space.subdivisions), patches };
  const time = timeMesh && { ...problem.sections.time, subdivisions: timeMesh.elementCount * parts };
  return { ...problem, sections: { ...problem.sections, space: refined, time, output: {} } };
}

/** The coefficients of a field in a finer space, which holds it exactly. */
export function carriedOver(coarse: Space, coefficients: Float64Array, fine: Space): Float64Array {
  const result = new Float64Array(fine.size);
  for (const [component, { patches, dofs }] of fine.components.entries()) {
    for (const [patch, to] of patches.entries()) {
      const from = coarse.components[component].patches[patch];
      const weighted = patchCoefficients(coarse, coefficients, patch, component).map(
        (entry, i) => entry * (from.weights?.[i] ?? 1),
      );
      const transfers = to.bases.map((basis, k) => transferMatrix(from.bases[k], basis));
      const local = applyTensor(transfers, weighted);
      for (let i = 0; i < local.length; i++)
        result[fine.offsets[component] + dofs[patch][i]] = local[i] / (to.weights?.[i] ?? 1);
    }
  }
  return result;
}
