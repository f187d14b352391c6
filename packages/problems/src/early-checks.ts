// On a large problem, finds in a moment what the solve would run into only after a long time.
import { assemblyBytes, type Form, type Space, sample } from "@knotwork/assembly";
import { requireMemory } from "@knotwork/kernels";
import { compositeGauss } from "@knotwork/quadrature";
import { showPoint } from "./place.js";
import type { Settings } from "./solving/index.js";

/** Below this many quadrature points the solve itself reports a fault soon enough. */
const manyPoints = 2e6;

/** The load, the constraints, the solution, and the vectors of the leanest Krylov method and preconditioner. */
const bytesPerFunction = 8 * 16;

export function requireRoomToSolve(space: Space, form: Form, { assembly, solver }: Settings): void {
  const { method = "auto", keepCoefficients } = assembly ?? {};
  if (space.size < 1e5) return;
  const leanest = solver?.method === "direct" ? "gauss" : "gauss-matrix-free";
  const chosen = method === "auto" ? leanest : method;
  requireMemory(
    bytesPerFunction * space.size + assemblyBytes(space, form, { method: chosen, keepCoefficients }),
    `Solving for ${space.size} functions with assembly by ${chosen}`,
    `Lower space.subdivisions or space.degree${chosen.endsWith("matrix-free") ? "" : ", or leave assembly and solver on auto"}.`,
  );
}

/** At most `count` items, evenly spread, with the first and the last. */
const spread = (length: number, count: number): number[] =>
  Array.from({ length: Math.min(length, count) }, (_, i) =>
    length <= count ? i : Math.round((i * (length - 1)) / (count - 1)),
  );

/** Tests the requirements of the integrals over the domain at a few thousand of their Gauss points. */
export function checkAtSomePoints(space: Space, form: Form): void {
  const { domain, meshes, quadraturePoints, elementCount } = space;
  if (quadraturePoints.reduce((total, count) => total * count, elementCount) < manyPoints) return;
  const requirements = form
    .flatMap(({ over = "domain", requirements = [] }) => (over === "domain" ? requirements : []))
    .filter(({ positive }) => !(positive.kind === "constant" && positive.value > 0));
  if (requirements.length === 0) return;
  const patches = spread(meshes.length, 32);
  const perDirection = Math.ceil((4096 / patches.length) ** (1 / domain.dimension));
  for (const patch of patches) {
    const grid = meshes[patch].map(({ breakpoints }, k) => {
      const { points } = compositeGauss(breakpoints, quadraturePoints[k]);
      return spread(points.length, perDirection).map((i) => points[i]);
    });
    const formulas = [...["x", "y", "z"].slice(0, domain.dimension), ...requirements.map(({ positive }) => positive)];
    const values = sample(space, patch, grid, formulas);
    const coordinates = values.splice(0, domain.dimension);
    for (const [k, { message }] of requirements.entries()) {
      const q = values[k].findIndex((value) => !(value > 0));
      if (q < 0) continue;
      throw new RangeError(
        `${message} at the point ${showPoint(coordinates.map((x) => x[q]))} in patch ${domain.origins[patch]}.`,
      );
    }
  }
}
