// Time to a given accuracy: the space-time methods against Crank-Nicolson, on the same spatial mesh.
import {
  assemble,
  assembleLoad,
  createSpace,
  diffusionForm,
  dirichletConstraints,
  errorNorms,
  fastDiagonalizationPreconditioner,
  loadForm,
  massForm,
  type Space,
} from "@knotwork/assembly";
import { annulusSector, extrude } from "@knotwork/geometry";
import { axpy, conjugateGradient, scaleVector } from "@knotwork/linalg";
import { diagonalizationSolver, fieldAt, solveGalerkin, solveSlabs } from "@knotwork/space-time";
import { cholesky } from "@knotwork/sparse";
import { SplineBasis } from "@knotwork/splines";
import { ring } from "../papers/heat/problems.js";
import type { Entrant } from "./race.js";

export interface Accuracy {
  readonly dimension: 2 | 3;
  readonly subdivisions: number;
  /** The largest L² error at the checked times, relative to the solution's amplitude. */
  readonly error: number;
}

/** u = shape · sin ωt on the quarter annulus, or on a layer above it, for 0 ≤ t ≤ 1. */
interface Setting {
  readonly space: Space;
  readonly shape: string;
  /** −Δ shape. */
  readonly curvature: string;
  readonly tolerance: number;
}

/** Gives the coefficients at the checked times. */
type Method = (setting: Setting, steps: number) => Float64Array[];

const omega = 5;
const checkedTimes = [0.25, 0.5, 0.75, 1];

/** Steps in increments. In 2D the matrix is factored once; in 3D CG with fast diagonalization starts from an extrapolation. */
const crankNicolson: Method = ({ space, shape, curvature, tolerance }, steps) => {
  const { unknowns } = dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]);
  const form = [...diffusionForm(space, 0.5), ...massForm(space, steps)];
  const [matrix, stiffness] = [form, diffusionForm(space)].map((own) => assemble(space, own).restrict(unknowns));
  const [ofShape, ofCurvature] = [shape, curvature].map((f) => {
    const load = assembleLoad(space, loadForm(space, f));
    return Float64Array.from(unknowns, (i) => load[i]);
  });
  const isDirect = space.domain.dimension === 2;
  const inverse = isDirect
    ? cholesky(matrix.toCsr())
    : fastDiagonalizationPreconditioner(space, form, { unknowns, diagonal: matrix.diagonal() });
  let [u, rhs, change, before]: Float64Array[] = [0, 1, 2, 3].map(() => new Float64Array(unknowns.length));
  const states: Float64Array[] = [];
  for (let step = 1; step <= steps; step++) {
    const t = (step - 0.5) / steps;
    stiffness.apply(u, rhs);
    scaleVector(-1, rhs);
    axpy(omega * Math.cos(omega * t), ofShape, rhs);
    axpy(Math.sin(omega * t), ofCurvature, rhs);
    if (isDirect) inverse.apply(rhs, change);
    else {
      scaleVector(-1, before);
      axpy(2, change, before);
      const options = { preconditioner: inverse, initialGuess: before, tolerance };
      [before, change] = [change, conjugateGradient(matrix, rhs, options).solution];
    }
    axpy(1, change, u);
    if (!checkedTimes.includes(step / steps)) continue;
    const state = new Float64Array(space.size);
    for (let i = 0; i < u.length; i++) state[unknowns[i]] = u[i];
    states.push(state);
  }
  for (const held of [matrix, stiffness, inverse]) held.dispose();
  return states;
};

const spaceTime =
  (method: "galerkin" | "slabs"): Method =>
  ({ space, shape, curvature, tolerance }, steps) => {
    const problem = {
      space,
      time: SplineBasis.uniform(3, steps),
      source: `${shape}*${omega}*cos(${omega}*t) + ${curvature}*sin(${omega}*t)`,
      dirichlet: [{ sides: space.domain.outerSides, value: 0 }],
    };
    const field =
      method === "galerkin"
        ? solveGalerkin(problem, { tolerance })
        : solveSlabs(problem, { tolerance, solver: diagonalizationSolver() });
    return checkedTimes.map((t) => fieldAt(field, t));
  };

/** Finds the fewest steps, among 4, 8, 12, 16, 24, 32, …, that reach the accuracy, and times a run with those. */
function entrant(name: string, method: Method, { dimension, subdivisions, error }: Accuracy): Entrant {
  let steps = 4;
  return {
    name,
    run() {
      const space = createSpace(dimension === 2 ? annulusSector() : extrude(annulusSector()), {
        degree: 3,
        subdivisions,
      });
      const [shape, curvature] =
        dimension === 2
          ? [ring.g, `(-${ring.laplacian})`]
          : [ring.g, `(pi^2*${ring.g} - ${ring.laplacian})`].map((f) => `${f}*sin(pi*z)`);
      const setting = { space, shape, curvature, tolerance: error / 4 };
      const amplitude = errorNorms(space, new Float64Array(space.size), shape).l2;
      const errorOf = (states: Float64Array[]): number =>
        Math.max(...states.map((state, k) => errorNorms(space, state, `${shape}*sin(${omega * checkedTimes[k]})`).l2)) /
        amplitude;
      let reached = errorOf(method(setting, steps));
      while (!(reached <= error)) {
        steps = steps === 4 ? 8 : steps % 3 === 0 ? (4 * steps) / 3 : (3 * steps) / 2;
        const last = reached;
        reached = errorOf(method(setting, steps));
        if (!(reached < 0.99 * last)) throw new Error(`the error stalls at ${reached.toExponential(1)}`);
      }
      const start = performance.now();
      method(setting, steps);
      return { seconds: (performance.now() - start) / 1000, note: `${steps} steps, error ${reached.toExponential(1)}` };
    },
  };
}

export const steppingEntrants = (accuracy: Accuracy): Entrant[] => [
  entrant("galerkin", spaceTime("galerkin"), accuracy),
  entrant("slabs", spaceTime("slabs"), accuracy),
  entrant("Crank-Nicolson", crankNicolson, accuracy),
];
