// The heat problems of Montardini's thesis, and of her paper with Negri, Sangalli and Tani.
import { createSpace } from "@knotwork/assembly";
import { annulusSector, box, type Patch, revolve } from "@knotwork/geometry";
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import type { HeatProblem } from "@knotwork/space-time";
import { SplineBasis } from "@knotwork/splines";

/** g vanishes on the boundary of the quarter annulus. */
export const ring = {
  g: "(-(x^2+y^2-1)*(x^2+y^2-4)*x*y^2)",
  laplacian: "((80-40*(x^2+y^2))*x*y^2 - 2*x*(x^2+y^2-1)*(x^2+y^2-4))",
} as const;

/** The quarter annulus, turned about the line y = −1, z = 0, with u = g sin z sin t. */
export const revolved: { turn: { angle: number; axis: number[]; origin: number[] }; solution: string; source: string } =
  {
    turn: { angle: Math.PI / 2, axis: [1, 0, 0], origin: [0, -1, 0] },
    solution: `${ring.g}*sin(z)*sin(t)`,
    source: `sin(z)*(${ring.g}*cos(t) + (${ring.g} - ${ring.laplacian})*sin(t))`,
  };

/** Equal degree and as many elements in each direction and in time, with Dirichlet data on the whole boundary. */
export function uniformProblem(
  patch: Patch,
  n: number,
  p: number,
  source: HeatProblem["source"],
  value: string | 0,
): HeatProblem {
  const subdivisions = patch.bases.map(({ elementCount }) => n / elementCount);
  const space = createSpace(patch, { degree: p, subdivisions });
  return { space, time: SplineBasis.uniform(p, n), source, dirichlet: [{ sides: space.domain.outerSides, value }] };
}

export const revolvedProblem = (n: number, p: number): HeatProblem =>
  uniformProblem(revolve(annulusSector(), revolved.turn), n, p, revolved.source, revolved.solution);

export const cubeProblem = (n: number, p: number): HeatProblem =>
  uniformProblem(box([1, 1, 1]), n, p, "sin(pi*x)*sin(pi*y)*sin(pi*z)*(cos(t) + 3*pi^2*sin(t))", 0);

/** So many vectors and spatial matrices. */
export const bytesOf = (n: number, p: number, vectors: number, matrices: number): number =>
  8 * (n + p) ** 3 * (vectors * (n + p) + matrices * (2 * p + 1) ** 3);

export interface Run {
  readonly iterations: number;
  readonly time_s: number;
  readonly percent_in_preconditioner: number;
}

/** Times the set-up of a preconditioner and the iteration with it. */
export function timedRun(
  build: () => LinearOperator,
  iterate: (preconditioner: LinearOperator) => { status: string; reason?: string; iterations: number },
): Run {
  const start = performance.now();
  const inverse = build();
  const ready = performance.now();
  let applying = 0;
  const timed = operatorFromFunction(inverse.rows, inverse.rows, (x, y) => {
    applying -= performance.now();
    inverse.apply(x, y);
    applying += performance.now();
  });
  const { status, reason, iterations } = iterate(timed);
  const end = performance.now();
  inverse.dispose?.();
  if (status !== "converged") throw new Error(reason);
  return { iterations, time_s: (end - start) / 1000, percent_in_preconditioner: (100 * applying) / (end - ready) };
}
