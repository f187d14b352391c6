import { createDomain, extrude, Patch, permuteDirections, reverseDirection, transformPatch } from "@knotwork/geometry";
import { applyOperator, conjugateGradient, gmres, toDense } from "@knotwork/linalg";
import { directSolver } from "@knotwork/sparse";
import { SplineBasis } from "@knotwork/splines";
import * as iga from "../src/index.js";

/** A biquadratic patch with no right angle and no symmetry. */
export function skewPatch(weights?) {
  const points = [0, 0, 0.5, -0.2, 1, 0, -0.1, 0.5, 0.6, 0.6, 1.3, 0.5, 0.2, 1, 0.7, 1.3, 1.5, 1.5];
  return new Patch({ bases: [0, 1].map(() => SplineBasis.uniform(2, 1)), points, spaceDimension: 2, weights });
}

export const rationalSkewPatch = () => skewPatch([1, 0.8, 1.1, 0.9, 1.3, 1, 1.2, 0.7, 1]);

/** Rational, curved, skew in all directions and left-handed. */
export const skewVolume = () =>
  reverseDirection(
    transformPatch(extrude(rationalSkewPatch(), [0.2, -0.1, 0.8]), ([x, y, z]) => [
      x + 0.1 * y * z,
      y,
      z + 0.2 * x * y,
    ]),
    1,
  );

export const curve = () =>
  new Patch({ bases: [new SplineBasis(2, [1, 1, 1, 2.5, 4, 4, 4])], points: [2, 1.7, 0.5, -1], spaceDimension: 1 });

/** All parametrizations of one patch: 8 in 2D, 48 in 3D. */
export function orientationsOf(patch) {
  const orders = patch.dimension === 2 ? ["01", "10"] : ["012", "021", "102", "120", "201", "210"];
  return orders.flatMap((order) =>
    Array.from({ length: 2 ** patch.dimension }, (_, flips) =>
      [...order].reduce(
        (turned, _, k) => ((flips >> k) & 1 ? reverseDirection(turned, k) : turned),
        permuteDirections(patch, [...order].map(Number)),
      ),
    ),
  );
}

export const largest = (values) => values.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

/** The largest difference of two operators, relative to the largest entry. */
export function matrixGap(a, b) {
  const [left, right] = [a, b].map((operator) => toDense(operator).values);
  return vectorGap(left, right);
}

export const vectorGap = (a, b) => largest(a.map((entry, i) => entry - b[i])) / largest(b);

export function invariants(matrix) {
  return {
    entries: matrix.values.length,
    trace: matrix.diagonal().reduce((a, b) => a + b),
    frobenius: Math.sqrt(matrix.values.reduce((sum, a) => sum + a * a, 0)),
  };
}

/** Solves for a known solution: Dirichlet data on `dirichlet` (by default all outer sides), its flux on the others. */
export function solveFor(
  space,
  form,
  exact,
  { dirichlet = space.domain.outerSides, weak = false, method = "gauss" } = {},
) {
  const solution = [exact].flat();
  const neumann = space.domain.outerSides.filter((side) => !dirichlet.includes(side));
  const nitsche = weak ? iga.nitscheForms(space, form, dirichlet, solution) : { form: [], load: [] };
  const load = [
    ...iga.loadForm(space, iga.sourceOf(form, solution)),
    ...iga.loadForm(space, iga.fluxOf(form, solution), neumann),
    ...nitsche.load,
  ];
  const constraints = iga.dirichletConstraints(space, weak ? [] : [{ sides: dirichlet, value: solution }]);
  const system = iga.eliminate(
    iga.assemble(space, [...form, ...nitsche.form], { method }),
    iga.assembleLoad(space, load),
    constraints,
  );
  const factors = directSolver(system.operator.toCsr());
  const field = system.expand(applyOperator(factors, system.rhs));
  factors.dispose();
  system.operator.dispose();
  return { field, definite: factors.method === "cholesky", ...iga.errorNorms(space, field, solution) };
}

/** Iterations for −Δu = 1, or another form, with zero Dirichlet data. */
export function iterationCount(
  geometry,
  options,
  { form: formOf = iga.diffusionForm, sides, method = "gauss", scaled = true } = {},
) {
  const space = iga.createSpace(geometry instanceof Patch ? createDomain([geometry]) : geometry, options);
  const form = formOf(space);
  const constraints = iga.dirichletConstraints(space, [{ sides: sides ?? space.domain.outerSides, value: 0 }]);
  const { operator, rhs } = iga.eliminate(
    iga.assemble(space, form, { method }),
    iga.assembleLoad(space, iga.loadForm(space, 1)),
    constraints,
  );
  const preconditioner = iga.fastDiagonalizationPreconditioner(space, form, {
    unknowns: constraints.unknowns,
    diagonal: scaled ? operator.diagonal() : undefined,
  });
  const { status, iterations } = (iga.isSymmetricForm(space, form) ? conjugateGradient : gmres)(operator, rhs, {
    preconditioner,
  });
  operator.dispose();
  preconditioner.dispose();
  return status === "converged" ? iterations : Number.NaN;
}
