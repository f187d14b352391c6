// L y + M q = F, the state equation tested with the control's functions. In time as in space, φ belongs to the state
// and ψ to the control:  L = (ψ, φ′) ⊗ R + (ψ, φ) ⊗ K  and  M = (ψ, ψ) ⊗ M_x.
import { isConstant } from "@knotwork/expressions";
import { kroneckerMassInverse } from "@knotwork/kronecker";
import {
  applyOperator,
  axpy,
  cholesky,
  denseMatrix,
  dot,
  type LinearOperator,
  matrixEntry,
  multiplyMatrices,
  operatorFromFunction,
  productOperator,
  type RowBandMatrix,
  toRowBand,
} from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import type { BasisChange } from "@knotwork/splines";
import { lazy, shareOf, sumOverRanks } from "../resources.js";
import { type Cylinder, gaussRuleOf, loadOnCylinder } from "./cylinder.js";
import type { Datum } from "./formula.js";
import type { Coupling } from "./spatial.js";
import { identityBand, mixRows, rowOf, scaledBand, type TensorTerm, tensorOperator } from "./tensor.js";

export class StateEquation {
  /** The terms of L. */
  readonly terms: readonly TensorTerm<Coupling>[];
  /** F, unless it is 0. */
  readonly source: Float64Array | undefined;
  /** (ψ, ψ) in time. */
  readonly timeMass: RowBandMatrix;
  /** The number of the control's functions. */
  readonly size: number;
  readonly #cylinder: Cylinder;
  /** (ψ, ψ)⁻¹ ⊗ I. */
  readonly #timeInverse: () => LinearOperator;

  constructor(cylinder: Cylinder, source: Datum) {
    const { spatial, stateTime, controlTime, isStationary, owner } = cylinder;
    const mixed = (trialOrder: number) => splineIntegrals(controlTime, { trial: stateTime, trialOrder });
    this.#cylinder = cylinder;
    this.terms = [
      { time: mixed(0), space: spatial.equation },
      ...(isStationary ? [] : [{ time: mixed(1), space: spatial.embedding }]),
    ];
    this.timeMass = splineIntegrals(controlTime);
    this.size = controlTime.size * spatial.control.size;
    this.source = isConstant(source.formula, 0)
      ? undefined
      : loadOnCylinder(cylinder, source, [controlTime, spatial.control], gaussRuleOf(controlTime));
    this.#timeInverse = lazy(() =>
      owner.own(kroneckerMassInverse([identityBand(spatial.control.size), this.timeMass])),
    );
  }

  /** L. */
  operator(): LinearOperator {
    return tensorOperator(this.terms.map(({ time, space }) => ({ time, space: space.matrix() })));
  }

  transpose(): LinearOperator {
    return tensorOperator(
      this.terms.map(({ time, space }) => ({ time: toRowBand(time, { transpose: true }), space: space.transpose() })),
    );
  }

  mass(): LinearOperator {
    return tensorOperator([{ time: this.timeMass, space: this.#cylinder.spatial.controlMass.matrix() }]);
  }

  /** M⁻¹, with this for M_x⁻¹. */
  massInverse(inSpace: LinearOperator = this.#cylinder.spatial.controlMass.inverse()): LinearOperator {
    if (this.#cylinder.isStationary) return inSpace;
    return operatorFromFunction(this.size, this.size, (x, y) => {
      const row = new Float64Array(inSpace.rows);
      this.#timeInverse().apply(x, y);
      for (let i = 0; i < this.timeMass.rows; i++) {
        row.set(rowOf(y, i, row.length));
        inSpace.apply(row, rowOf(y, i, row.length));
      }
    });
  }

  /**
   * factor · LᵀM⁻¹L. The standard control space holds φ and, in time, φ′, so this is
   * (φ, φ) ⊗ KᵀM_x⁻¹K + (φ′, φ′) ⊗ (φ, φ) + (φ′, φ) ⊗ G + (φ, φ′) ⊗ Gᵀ, which needs no vector as long as the control.
   */
  normalOperator(factor: number): LinearOperator {
    const { spatial, stateTime, isStationary, smoothControl, communicator } = this.#cylinder;
    if (smoothControl || isStationary) {
      const scaled = this.terms.map(({ time, space }) => ({ time: scaledBand(factor, time), space: space.matrix() }));
      return productOperator([this.transpose(), this.massInverse(), tensorOperator(scaled)]);
    }
    const inTime = (testOrder: number, trialOrder: number) =>
      scaledBand(factor, splineIntegrals(stateTime, { testOrder, trialOrder }));
    const terms = [
      { time: inTime(0, 0), space: spatial.projectedSquare() },
      { time: inTime(1, 1), space: spatial.mass() },
      { time: inTime(1, 0), space: spatial.galerkin.matrix() },
      { time: inTime(0, 1), space: spatial.galerkin.transpose() },
    ];
    return tensorOperator(terms, communicator);
  }

  /**
   * The control q = M⁻¹(F − L y) that gives a state, whole on rank 0, and ‖q‖². The ranks share its rows.
   * @param part - The control's basis on this rank's interval of time. Each then gets the control in that alone.
   */
  controlOf(state: Float64Array, part?: BasisChange): { control: Float64Array; square: number } {
    const { spatial, controlTime, communicator } = this.#cylinder;
    const { size } = spatial.control;
    const terms = this.terms.map(({ time, space }) => {
      const whole = this.#projection(time);
      return { time: part ? toRowBand(multiplyMatrices(part.transfer, whole)) : whole, space: space.matrix() };
    });
    const [timeMass, restriction] = part
      ? [splineIntegrals(part.basis), part.transfer]
      : [this.timeMass, identityBand(controlTime.size)];
    const source = this.source && applyOperator(this.#timeInverse(), this.source);
    const control = new Float64Array(timeMass.rows * size);
    const [mixed, image, moments] = [spatial.state.size, size, size].map((length) => new Float64Array(length));
    const own = shareOf(communicator, controlTime.size);
    const [from, to] = part ? [0, timeMass.rows] : own.length > 0 ? [own[0], own[0] + own.length] : [0, 0];
    let square = 0;
    // ‖q‖² = Σ (ψ_i, ψ_k) q_kᵀ M_x q_i, over k ≤ i by symmetry; so the rows just before this rank's are needed too.
    for (let i = Math.max(0, from - controlTime.degree); i < to; i++) {
      if (source) mixRows(restriction, i, source, moments);
      else moments.fill(0);
      for (const { time, space } of terms) {
        mixRows(time, i, state, mixed);
        space.apply(mixed, image);
        axpy(-1, image, moments);
      }
      spatial.controlMass.inverse().apply(moments, rowOf(control, i, size));
      for (let k = Math.max(0, i - controlTime.degree); i >= from && k <= i; k++) {
        const weight = (k < i ? 2 : 1) * matrixEntry(timeMass, i, k);
        if (weight !== 0) square += weight * dot(moments, rowOf(control, k, size));
      }
    }
    if (part) return { control, square: sumOverRanks(communicator, square) };
    const sent = communicator.rank === 0 ? new Float64Array(0) : control.subarray(from * size, to * size);
    let filled = to * size;
    for (const rows of communicator.gather(sent) ?? []) {
      control.set(rows, filled);
      filled += rows.length;
    }
    return { control, square: sumOverRanks(communicator, square) };
  }

  /** (ψ, ψ)⁻¹ times a factor of L in time. Where the ψ hold the functions, it is zero unless their supports overlap. */
  #projection(time: RowBandMatrix): RowBandMatrix {
    const [inverse, overlaps] = [cholesky(this.timeMass), this.terms[0].time];
    const columns = Array.from({ length: time.columns }, (_, k) =>
      inverse.solve(Float64Array.from({ length: time.rows }, (_, i) => matrixEntry(time, i, k))),
    );
    const { smoothControl } = this.#cylinder;
    return toRowBand(
      denseMatrix(time.rows, time.columns, (i, k) =>
        smoothControl || matrixEntry(overlaps, i, k) > 0 ? columns[k][i] : 0,
      ),
    );
  }
}
