// On a large problem, finds in a moment what the solve would run into only after a long time.
import { assemblyBytes, type Form, type PerDirection, type Space, sample } from "@knotwork/assembly";
import type { Domain } from "@knotwork/geometry";
import { requireMemory } from "@knotwork/kernels";
import { compositeGauss } from "@knotwork/quadrature";
import { tensorSize } from "@knotwork/splines";
import { showPoint } from "./place.js";
import type { Settings } from "./solving/index.js";
import type { SpaceKeys } from "./space.js";

/** Below this many quadrature points the solve itself reports a fault soon enough. */
const manyPoints = 2e6;
/** The same for what the first pass over the points checks anyway. */
export const manyPointsToPass = 3e7;

/** The load, the constraints, the solution, and the vectors of the leanest Krylov method and preconditioner. */
const bytesPerFunction = 8 * 16;
/** What a matrix-free product adds to that. */
const leastOperatorBytes = 8 * 3;

/** A patch, its topology and its share of an operator, however few its elements. */
const bytesPerPatch = 30_000;

/** Counts the functions from the keys alone, because splitting and numbering them already take their time. */
export function requireRoomForSpace(
  { patches, origins, dimension }: Domain,
  split: number,
  space: SpaceKeys,
  ranks = 1,
): void {
  const pieces = 2 ** split;
  const functions = patches.reduce((total, { bases }, patch) => {
    const { degree = 3, subdivisions = 8, smoothness, knots } = { ...space, ...space.patches?.[origins[patch]] };
    const sizes = bases.map(({ elementCount }, k) => {
      const along = (value: PerDirection): number => (typeof value === "number" ? value : (value[k] ?? 1));
      const elements = knots?.[k] ? 1 : Math.max(elementCount, pieces) * along(subdivisions);
      const repeats = smoothness === undefined ? 1 : Math.max(1, along(degree) - along(smoothness));
      return elements * repeats + pieces * (along(degree) - repeats);
    });
    return total + tensorSize(sizes);
  }, 0);
  requireMemory(
    patches.length * pieces ** dimension * bytesPerPatch +
      (functions / ranks) * (bytesPerFunction + leastOperatorBytes),
    `a space of about ${functions.toPrecision(2)} functions`,
    `Lower ${split > 0 ? "geometry.split or " : ""}space.subdivisions.`,
  );
}

/** Less than any Cholesky factor takes: the dense blocks of the first few separators of each patch. */
function leastFactorBytes({ components }: Space): number {
  return components[0].patches.reduce((total, { bases, size }) => {
    const cuts = bases.map((basis) => (size / basis.size) * (Math.min(basis.continuity, basis.degree - 1) + 1));
    return total + 8 * (components.length * Math.min(...cuts)) ** 2;
  }, 0);
}

export function requireRoomToSolve(space: Space, form: Form, { assembly, solver }: Settings): void {
  if (space.size < 1e5) return;
  const { method = "auto", keepCoefficients } = assembly ?? {};
  const isDirect = solver?.method === "direct";
  const factorsInPart = solver?.method === "p-multigrid" && solver.smoother === undefined;
  const leanest = method !== "auto" ? method : isDirect || factorsInPart ? "gauss" : "gauss-matrix-free";
  const operator = assemblyBytes(space, form, { method: leanest, keepCoefficients });
  // The direct solver also holds the matrix as sparse rows, at 12 bytes an entry, and so does ILU, beside its factors.
  const factors = isDirect ? 1.5 * operator + leastFactorBytes(space) : factorsInPart ? 2 * operator : 0;
  requireMemory(
    bytesPerFunction * space.size + operator + factors,
    `Solving for ${space.size} functions with ${isDirect ? "the direct solver" : `assembly by ${leanest}`}`,
    `Lower space.subdivisions or space.degree${leanest.endsWith("matrix-free") ? "" : ", or leave assembly and solver on auto"}.`,
  );
}

/** At most `count` items, evenly spread, with the first and the last. */
const spread = (length: number, count: number): number[] =>
  Array.from({ length: Math.min(length, count) }, (_, i) =>
    length <= count ? i : Math.round((i * (length - 1)) / (count - 1)),
  );

/** Tests the requirements of the integrals over the domain at a few thousand of their Gauss points. */
export function checkAtSomePoints(space: Space, form: Form, leastPoints: number = manyPoints): void {
  const { domain, meshes, quadraturePoints, elementCount } = space;
  if (quadraturePoints.reduce((total, count) => total * count, elementCount) < leastPoints) return;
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
