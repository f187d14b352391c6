import { diffusionForm, sourceOf } from "@knotwork/assembly";
import { add, differentiate, parseFormula } from "@knotwork/expressions";
import type { TimePair } from "@knotwork/kronecker";
import { arrowheadFactorization } from "@knotwork/kronecker/internal";
import {
  applyOperator,
  denseMatrix,
  gmres,
  type Matrix,
  matrixEntry,
  multiplyMatrices,
  productOperator,
  transposeMatrix,
} from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { diagonalizationSolver, galerkinSystem, type HeatProblem } from "@knotwork/space-time";
import { SplineBasis } from "@knotwork/splines";
import { once, type Paper, type Table } from "../tables/paper.js";
import { notComparable, otherMachine, stepsWithin } from "../tables/verdict.js";
import published from "./010-montardini-2019-heat.json" with { type: "json" };
import { hollowTorus } from "./011/problems.js";
import { eigenvectorCondition, squaredSingularValues } from "./heat/condition.js";
import { bytesOf, revolvedProblem, timedRun, uniformProblem } from "./heat/problems.js";

type Mesh = { n_sub: number; p: number };
type Row = Mesh & { method: "A_hat" | "A_hat^G" };

/** W and M without the first function. */
function timePair({ n_sub, p }: Mesh): TimePair {
  const basis = SplineBasis.uniform(p, n_sub);
  const [mass, derivative] = [0, 1].map((trialOrder) => {
    const whole = splineIntegrals(basis, { trialOrder });
    return denseMatrix(basis.size - 1, basis.size - 1, (i, j) => matrixEntry(whole, i + 1, j + 1));
  });
  return { derivative, mass };
}

/** The same pair in a basis that is orthonormal in M. */
function orthonormalPair(mesh: Mesh): TimePair {
  const pair = timePair(mesh);
  const { vectors } = arrowheadFactorization(pair);
  const changed = (matrix: Matrix) => multiplyMatrices(transposeMatrix(vectors), multiplyMatrices(matrix, vectors));
  return { derivative: changed(pair.derivative), mass: changed(pair.mass) };
}

const unstableRoute = (quantity: string, pairOf: (mesh: Mesh) => TimePair): Table<Mesh> => ({
  quantities: {
    [quantity]: notComparable("it depends on the scaling of the eigenvectors, and above 1e12 on rounding"),
  },
  quick: ({ n_sub, p }) => n_sub === 32 && p <= 3,
  skip: ({ n_sub }) =>
    n_sub > 256 ? "dense eigenvectors of this size take minutes, and are rounding noise" : undefined,
  compute: (mesh) => ({ [quantity]: eigenvectorCondition(pairOf(mesh)) }),
});

const arrowheadCondition: Table<Mesh> = {
  quantities: { kappa_2: { digits: 2 } },
  quick: ({ n_sub }) => n_sub <= 64,
  compute(mesh) {
    const squares = squaredSingularValues(arrowheadFactorization(timePair(mesh)).vectors);
    return { kappa_2: Math.sqrt(squares[squares.length - 1] / squares[0]) };
  },
};

function torusProblem(n: number, p: number): HeatProblem {
  const solution = "sin(pi*x)*sin(pi*y)*sin(pi*z)*sin(pi*t)";
  const [u, diffusion] = [solution, "(1 + 50*(1 + cos(t/(2*pi))))*(1 + 49.5*(1 + abs(z)/sqrt(x^2 + z^2)))"].map(
    (text) => parseFormula(text, ["x", "y", "z", "t"]),
  );
  const problem = uniformProblem(hollowTorus(), n, p, 0, solution);
  const source = add(differentiate(u, "t"), sourceOf(diffusionForm(problem.space, diffusion), [u])[0]);
  return { ...problem, diffusion, source };
}

/** Unrestarted GMRES, preconditioned from the left, as in the thesis. */
const run = once((domain: "revolved" | "torus", method: Row["method"], n: number, p: number) => {
  const { operator, rhs, model, dispose } = galerkinSystem((domain === "torus" ? torusProblem : revolvedProblem)(n, p));
  try {
    return timedRun(
      () => diagonalizationSolver({ geometry: method === "A_hat^G" })(model),
      (inverse) =>
        gmres(productOperator([inverse, operator]), applyOperator(inverse, rhs), { restart: Number.POSITIVE_INFINITY }),
    );
  } finally {
    dispose();
  }
});

const onRevolved: Table<Row> = {
  quantities: {
    iterations: {
      rule: ({ method, n_sub, p }) =>
        n_sub === 64 && p === 3
          ? notComparable("the published count stands out from its neighbours")
          : stepsWithin(method === "A_hat" ? 2 : 1),
    },
    time_s: otherMachine,
  },
  quick: ({ n_sub, p }) => n_sub === 8 && p <= 3,
  bytes: ({ method, n_sub, p }) => bytesOf(n_sub, p, method === "A_hat" ? 80 : 32, 2),
  compute: ({ method, n_sub, p }) => ({ ...run("revolved", method, n_sub, p) }),
};

const onTorus: Table<Row> = {
  note: "The thesis gives no dimensions. A circle of radius 1 about (3, 0) around one of radius 0.5 about (3.25, 0) is revolved here.",
  quantities: { iterations: notComparable("a stand-in geometry"), time_s: otherMachine },
  quick: ({ n_sub, p }) => n_sub === 8 && p === 1,
  bytes: ({ method, n_sub, p }) => bytesOf(n_sub, p, method === "A_hat" ? 240 : 50, 2),
  compute: ({ method, n_sub, p }) => ({ ...run("torus", method, n_sub, p) }),
};

export const paper: Paper = {
  published,
  tables: {
    "t5.2": unstableRoute("kappa_2", timePair),
    "t5.3": unstableRoute("kappa_M", orthonormalPair),
    "t5.4": arrowheadCondition,
    "t5.5": onRevolved,
    "t5.6": { ...onRevolved, quantities: { percent_in_preconditioner: otherMachine } },
    "t5.7": onTorus,
  },
};
