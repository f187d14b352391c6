// The preconditioner of the state, P = M_O + α (φ′, φ′) ⊗ M_x + α (φ, φ) ⊗ B, inverted by diagonalization in time.
import { assemble, massForm } from "@knotwork/assembly";
import { requireMemory } from "@knotwork/kernels";
import { kroneckerProduct } from "@knotwork/kronecker";
import {
  applyOperator,
  axpy,
  denseMatrix,
  dot,
  generalizedEigen,
  type LinearOperator,
  matrixEntry,
  matrixOperator,
  operatorFromFunction,
  transposedOperator,
} from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { analyze, CsrMatrix, cholesky, tensorDissection } from "@knotwork/sparse";
import { basesOf } from "../discrete/gauss-grid.js";
import { alongTime } from "../discrete/layers.js";
import { evenRuns } from "../discrete/runs.js";
import { identityBand, rowOf } from "../discrete/tensor.js";
import type { ParabolicControlOptions } from "../problem.js";
import type { OptimalitySystem } from "./system.js";

/** A function of time of norm 1, by all its coefficients, and α times the squared norm of its derivative. */
interface Mode {
  readonly coefficients: Float64Array;
  readonly stiffness: number;
}

/** The eigenfunctions of M_q + α (φ′, φ′) against (φ, φ), among those that vanish where the state is prescribed. */
function timeModes({
  cylinder: { stateTime },
  observation,
  prescribed: { fixedRows },
  alpha,
}: OptimalitySystem): Mode[] {
  const count = stateTime.size - fixedRows;
  const [mass, stiffness] = [0, 1].map((order) => splineIntegrals(stateTime, { testOrder: order, trialOrder: order }));
  const free = (entry: (i: number, k: number) => number) =>
    denseMatrix(count, count, (i, k) => entry(i + fixedRows, k + fixedRows));
  const { vectors } = generalizedEigen(
    free((i, k) => matrixEntry(observation.inTime, i, k) + alpha * matrixEntry(stiffness, i, k)),
    free((i, k) => matrixEntry(mass, i, k)),
  );
  return Array.from({ length: count }, (_, j) => {
    const coefficients = new Float64Array(stateTime.size).map((_, i) =>
      i < fixedRows ? 0 : matrixEntry(vectors, i - fixedRows, j),
    );
    return {
      coefficients,
      stiffness: alpha * dot(coefficients, applyOperator(matrixOperator(stiffness), coefficients)),
    };
  });
}

/** All modes share one pattern, and so one ordering and analysis. `count` of them must fit on this machine. */
function choleskySolvers({ cylinder, observation, prescribed: { inner }, alpha }: OptimalitySystem, count: number) {
  const { spatial, isStationary } = cylinder;
  const square = spatial.square().restrict(inner).toCsr();
  const mass = isStationary ? undefined : spatial.mass().restrict(inner).toCsr();
  const bases = basesOf(spatial.state);
  const unknowns = new Int32Array(spatial.state.size).fill(-1);
  for (const [row, dof] of inner.entries()) unknowns[dof] = row;
  const symbolic = analyze(square, {
    ordering: tensorDissection(
      bases.map(({ size }) => size),
      bases,
      { unknowns },
    ),
  });
  requireMemory(
    count * symbolic.bytes,
    `Factoring ${count} problem(s) in space`,
    "Use multigrid, or lower the subdivisions.",
  );
  const base = new CsrMatrix({ ...square, values: new Float64Array(square.values.length) });
  return ({ coefficients, stiffness }: Mode): LinearOperator => {
    base.values.fill(0);
    axpy(alpha, square.values, base.values);
    if (mass) axpy(stiffness, mass.values, base.values);
    return cholesky(observation.addMode(coefficients, base), { symbolic });
  };
}

/**
 * P⁻¹ on the rank's unknowns of the state. In the basis of the modes, P has one block in space for each; the ranks share these.
 * The blocks between modes, which are dropped, vanish unless the observation is limited in both space and time.
 */
export function stateBlockInverse(system: OptimalitySystem, options: ParabolicControlOptions): LinearOperator {
  const { cylinder, observation, prescribed, alpha } = system;
  const { spatial, stateLayers, communicator, owner } = cylinder;
  const { inner, fixedRows } = prescribed;
  const all = timeModes(system);
  const shares = evenRuns(communicator.size, all.length);
  const modes = all.slice(shares[communicator.rank].from, shares[communicator.rank].to);
  const { spatialSolver } = options;
  const solverOf = spatialSolver
    ? ({ coefficients, stiffness }: Mode): LinearOperator => {
        const space = spatial.state;
        const observed = observation.formOfMode?.(coefficients) ?? [];
        const form = [...observed, ...massForm(space, stiffness), ...spatial.squareForm(alpha)];
        return spatialSolver(space, form, {
          unknowns: inner,
          operator: owner.own(assemble(space, form)).restrict(inner),
        });
      }
    : choleskySolvers(system, options.communicator ? modes.length : all.length);
  const solvers = modes.map((mode) => owner.own(solverOf(mode)));
  const inTime = denseMatrix(all.length, all.length, (j, i) => all[j].coefficients[i + fixedRows]);
  const transform = (length: number): LinearOperator => owner.own(kroneckerProduct([identityBand(length), inTime]));
  const free = stateLayers.owned.map(({ from, to }) => ({ from: Math.max(0, from - fixedRows), to: to - fixedRows }));
  const toModes = alongTime(communicator, [free, shares], inner.length, transform);
  const fromModes = alongTime(communicator, [shares, free], inner.length, (length) =>
    transposedOperator(transform(length)),
  );
  const [rhs, solution] = [new Float64Array(toModes.rows), new Float64Array(toModes.rows)];
  return operatorFromFunction(fromModes.rows, fromModes.rows, (x, y) => {
    toModes.apply(x, rhs);
    for (const [k, solver] of solvers.entries())
      solver.apply(rowOf(rhs, k, inner.length), rowOf(solution, k, inner.length));
    fromModes.apply(solution, y);
  });
}
