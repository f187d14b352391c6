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
import { lazy } from "../lazy.js";
import { sumOverRanks } from "../over-ranks.js";
import { type Cylinder, gaussRuleOf, loadOnCylinder } from "./cylinder.js";
import type { Datum } from "./formula.js";
import type { Layers } from "./layers.js";
import { countOf, runOf } from "./runs.js";
import type { Coupling } from "./spatial.js";
import { cutColumns, identityBand, mixRows, rowOf, scaledBand, type TensorTerm, tensorOperator } from "./tensor.js";

/** Its vectors are windows of the cylinder's layers. Its operators need all of a window, and give the own rows. */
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
    const { spatial, stateTime, controlTime, controlLayers, isStationary, owner } = cylinder;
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
      : loadOnCylinder(cylinder, source, [controlLayers, spatial.control], gaussRuleOf(controlTime));
    this.#timeInverse = lazy(() =>
      controlLayers.transform(spatial.control.size, (length) =>
        owner.own(kroneckerMassInverse([identityBand(length), this.timeMass])),
      ),
    );
  }

  /** factor · L. */
  operator(factor = 1): LinearOperator {
    const { stateLayers, controlLayers } = this.#cylinder;
    return tensorOperator(
      this.terms.map(({ time, space }) => ({
        time: controlLayers.band(scaledBand(factor, time), stateLayers),
        space: space.matrix(),
      })),
    );
  }

  transpose(): LinearOperator {
    const { stateLayers, controlLayers } = this.#cylinder;
    return tensorOperator(
      this.terms.map(({ time, space }) => ({
        time: stateLayers.band(toRowBand(time, { transpose: true }), controlLayers),
        space: space.transpose(),
      })),
    );
  }

  mass(): LinearOperator {
    const { spatial, controlLayers } = this.#cylinder;
    return tensorOperator([{ time: controlLayers.band(this.timeMass), space: spatial.controlMass.matrix() }]);
  }

  /** M⁻¹, with this for M_x⁻¹. Unlike the others it needs the own rows, and gives the whole window. */
  massInverse(inSpace: LinearOperator = this.#cylinder.spatial.controlMass.inverse()): LinearOperator {
    if (this.#cylinder.isStationary) return inSpace;
    const rows = countOf(this.#cylinder.controlLayers.window);
    return operatorFromFunction(rows * inSpace.rows, rows * inSpace.rows, (x, y) => {
      const row = new Float64Array(inSpace.rows);
      this.#timeInverse().apply(x, y);
      for (let i = 0; i < rows; i++) {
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
    const { spatial, stateTime, stateLayers, isStationary, smoothControl } = this.#cylinder;
    if (smoothControl || isStationary)
      return productOperator([this.transpose(), this.massInverse(), this.operator(factor)]);
    const inTime = (testOrder: number, trialOrder: number) =>
      stateLayers.band(scaledBand(factor, splineIntegrals(stateTime, { testOrder, trialOrder })));
    const terms = [
      { time: inTime(0, 0), space: spatial.projectedSquare() },
      { time: inTime(1, 1), space: spatial.mass() },
      { time: inTime(1, 0), space: spatial.galerkin.matrix() },
      { time: inTime(0, 1), space: spatial.galerkin.transpose() },
    ];
    return tensorOperator(terms);
  }

  /**
   * The control q = M⁻¹(F − L y) that gives a state, and ‖q‖².
   * @param wanted - The control's basis on this rank's interval of time, or the layers whose window it is to fill.
   */
  controlOf(state: Float64Array, wanted: BasisChange | Layers): { control: Float64Array; square: number } {
    const { spatial, controlTime, stateLayers, controlLayers, smoothControl, communicator } = this.#cylinder;
    const { size } = spatial.control;
    const isPart = "transfer" in wanted;
    const [timeMass, restriction] = isPart
      ? [splineIntegrals(wanted.basis), wanted.transfer]
      : [this.timeMass, identityBand(controlTime.size)];
    const { own, window } = isPart ? { own: runOf(timeMass.rows), window: runOf(timeMass.rows) } : wanted;
    // A standard control on the rank's interval follows from the state there. A smooth one depends on all of it.
    const terms = (smoothControl ? [] : this.terms).map(({ time, space }) => ({
      time: cutColumns(toRowBand(multiplyMatrices(restriction, this.#projection(time))), stateLayers.window),
      space: space.matrix(),
    }));
    const rest = smoothControl ? applyOperator(this.operator(-1), state) : this.source;
    if (smoothControl && rest && this.source) axpy(1, this.source, rest);
    const source = rest && applyOperator(this.#timeInverse(), rest);
    const ofSource = cutColumns(restriction, controlLayers.window);
    const control = new Float64Array(countOf(window) * size);
    const [mixed, image, moments] = [spatial.state.size, size, size].map((length) => new Float64Array(length));
    const first = isPart ? 0 : controlLayers.window.from;
    let square = 0;
    // ‖q‖² = Σ (ψ_i, ψ_k) q_kᵀ M_x q_i, over k ≤ i by symmetry; so the rows just before this rank's are needed too.
    for (let i = first; i < own.to; i++) {
      if (source) mixRows(ofSource, i, source, moments);
      else moments.fill(0);
      for (const { time, space } of terms) {
        mixRows(time, i, state, mixed);
        space.apply(mixed, image);
        axpy(-1, image, moments);
      }
      spatial.controlMass.inverse().apply(moments, rowOf(control, i - window.from, size));
      for (let k = Math.max(first, i - controlTime.degree); i >= own.from && k <= i; k++) {
        const weight = (k < i ? 2 : 1) * matrixEntry(timeMass, i, k);
        if (weight !== 0) square += weight * dot(moments, rowOf(control, k - window.from, size));
      }
    }
    if (!isPart) wanted.complete(control);
    return { control, square: sumOverRanks(communicator, square) };
  }

  /** (ψ, ψ)⁻¹ times a factor of L in time. As the ψ hold the functions, it is zero unless their supports overlap. */
  #projection(time: RowBandMatrix): RowBandMatrix {
    const [inverse, overlaps] = [cholesky(this.timeMass), this.terms[0].time];
    const columns = Array.from({ length: time.columns }, (_, k) =>
      inverse.solve(Float64Array.from({ length: time.rows }, (_, i) => matrixEntry(time, i, k))),
    );
    return toRowBand(
      denseMatrix(time.rows, time.columns, (i, k) => (matrixEntry(overlaps, i, k) > 0 ? columns[k][i] : 0)),
    );
  }
}
