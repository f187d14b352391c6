// A desired state that is a formula, observed on a region at some times: M_O = M_q ⊗ (φ, φ)_region.
import { assemble, massForm } from "@knotwork/assembly";
import { constant, isConstant, multiply, operation } from "@knotwork/expressions";
import { applyOperator, axpy, dot, matrixOperator } from "@knotwork/linalg";
import { compositeGauss, type QuadratureRule, splineIntegrals } from "@knotwork/quadrature";
import { collocate, type SplineBasis } from "@knotwork/splines";
import { type Cylinder, gaussRuleOf, loadOnCylinder } from "../discrete/cylinder.js";
import { datumOf, requireSteady } from "../discrete/formula.js";
import { assembleBlocks, cutColumns, mixRows, tensorOperator } from "../discrete/tensor.js";
import { lazy } from "../lazy.js";
import { sumOverRanks } from "../over-ranks.js";
import type { ParabolicControlProblem } from "../problem.js";
import type { Observation } from "./observation.js";

/** A rule for the observed times. Intervals are joined where they overlap, and cut at the knots. */
export function observedTimes(time: SplineBasis, problem: ParabolicControlProblem): QuadratureRule {
  const { intervals, instants, sampleIntervals } = problem;
  if (!intervals && !instants) return gaussRuleOf(time);
  const outside = [...(intervals ?? []).flat(), ...(instants ?? [])].find((t) => !(t >= 0 && t <= time.end));
  if (outside !== undefined)
    throw new RangeError(`The observed time ${outside} is not between 0 and the end, ${time.end}.`);
  const nodes = (instants ?? []).map((t) => [t, 1]);
  let reached = 0;
  for (const [start, end] of (intervals ?? []).toSorted((a, b) => a[0] - b[0])) {
    if (!(start < end)) throw new RangeError(`The observed interval from ${start} to ${end} is empty.`);
    const from = Math.max(start, reached);
    if (from >= end) continue;
    const cuts = [from, ...time.breakpoints.filter((knot) => knot > from && knot < end), end];
    const { points, weights } = compositeGauss(sampleIntervals ? time.breakpoints : cuts, time.degree + 1);
    for (const [q, t] of points.entries()) if (t >= from && t <= end) nodes.push([t, weights[q]]);
    reached = end;
  }
  if (!nodes.some(([t]) => t > 0))
    throw new RangeError("The observation is empty: it needs an interval, or an instant after t = 0.");
  nodes.sort((a, b) => a[0] - b[0]);
  return { points: Float64Array.from(nodes, ([t]) => t), weights: Float64Array.from(nodes, ([, weight]) => weight) };
}

export function regionObservation(
  cylinder: Cylinder,
  problem: ParabolicControlProblem,
  inner: Int32Array,
): Observation {
  const { spatial, stateTime, stateLayers, isStationary, communicator, owner } = cylinder;
  const { state: space, grid } = spatial;
  const rule = observedTimes(stateTime, problem);
  const region = requireSteady(datumOf(problem.region ?? 1, "the observation region"));
  const indicator = operation("select", region.formula, 1, 0);
  const inside = grid.valuesOf(region)(0);
  const weights = grid.weights.map((weight, q) => (inside[q] === 0 ? 0 : weight));
  if (weights.every((weight) => weight === 0))
    throw new RangeError(
      `${region.label} is empty: it holds at no quadrature point. Check the formula or, if the region is small, raise the subdivisions.`,
    );
  const given = datumOf(problem.desired ?? 0, "the desired state");
  if (isStationary) requireSteady(given);
  const desired = { ...given, formula: operation("select", region.formula, given.formula, constant(0)) };
  const inSpace = isConstant(indicator, 1) ? spatial.mass() : owner.own(assemble(space, massForm(space, indicator)));
  const innerMatrix = lazy(() => inSpace.restrict(inner).toCsr());
  const inTime = splineIntegrals(stateTime, { rule });
  const observedShare = (mode: Float64Array): number =>
    Math.max(0, dot(mode, applyOperator(matrixOperator(inTime), mode)));
  const operator = tensorOperator([{ time: stateLayers.band(inTime), space: inSpace }]);
  return {
    operator,
    matrix: () => assembleBlocks(operator.rows, operator.rows, [{ time: inTime, space: inSpace.toCsr() }]),
    load: loadOnCylinder(cylinder, desired, [stateLayers, space], rule),
    misfit(state) {
      const [desiredAt, evaluation] = [grid.valuesOf(desired), grid.evaluation(space)];
      const [slice, values] = [new Float64Array(space.size), new Float64Array(weights.length)];
      const atTimes = collocate(stateTime, rule.points);
      const inWindow = cutColumns(atTimes, stateLayers.window);
      let total = 0;
      for (let q = 0; q < rule.points.length; q++) {
        if (!stateLayers.holdsPoint(atTimes, q)) continue;
        mixRows(inWindow, q, state, slice);
        evaluation.apply(slice, values);
        total += rule.weights[q] * squaredDistance(weights, values, desiredAt(rule.points[q]));
      }
      return sumOverRanks(communicator, total) / 2;
    },
    inTime,
    addMode(mode, base) {
      axpy(observedShare(mode), innerMatrix().values, base.values);
      return base;
    },
    formOfMode: (mode) => massForm(space, multiply(observedShare(mode), indicator)),
  };
}

function squaredDistance(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let q = 0; q < weights.length; q++) total += weights[q] * (a[q] - b[q]) * (a[q] - b[q]);
  return total;
}
