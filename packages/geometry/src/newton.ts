import { evaluateBasis } from "@knotwork/splines";
import type { Patch } from "./patch.js";
import { distance, invertInPlace } from "./small-matrix.js";

/** A map and its first derivatives at one point. */
export interface MappedPoint {
  readonly parameters: number[];
  readonly position: number[];
  /** ∂x[i]/∂u[k] at i·d + k. */
  readonly jacobian: number[];
}

export interface Foot extends MappedPoint {
  readonly distance: number;
}

/** Evaluates one patch at single points, and projects points onto it. */
export class PointMap {
  readonly #patch: Patch;
  /** Per direction, the values and then the derivatives of its B-splines. */
  readonly #table: Float64Array;
  readonly #width: number;

  constructor(patch: Patch) {
    this.#patch = patch;
    this.#width = 1 + Math.max(...patch.bases.map((basis) => basis.degree));
    this.#table = new Float64Array(6 * this.#width);
    for (let k = patch.dimension; k < 3; k++) this.#table[2 * k * this.#width] = 1;
  }

  at(parameters: number[]): MappedPoint {
    const { bases, sizes, net, netComponents: m, dimension: d, spaceDimension: s } = this.#patch;
    const table = this.#table;
    const w = this.#width;
    const counts = [1, 1, 1];
    const strides = [m, m * sizes[0], d > 2 ? m * sizes[0] * sizes[1] : 0];
    let first = 0;
    for (let k = 0; k < d; k++) {
      const span = bases[k].findSpan(parameters[k]);
      evaluateBasis(bases[k], span, parameters[k], 0, table, 2 * k * w);
      evaluateBasis(bases[k], span, parameters[k], 1, table, (2 * k + 1) * w);
      counts[k] = bases[k].degree + 1;
      first += (span - bases[k].degree) * strides[k];
    }
    const sums: number[] = [];
    for (let c = 0; c < m; c++) {
      let value = 0;
      let du = 0;
      let dv = 0;
      let dw = 0;
      for (let l = 0; l < counts[2]; l++) {
        for (let j = 0; j < counts[1]; j++) {
          const row = first + c + j * strides[1] + l * strides[2];
          let line = 0;
          let slope = 0;
          for (let i = 0; i < counts[0]; i++) {
            line += table[i] * net[row + i * m];
            slope += table[w + i] * net[row + i * m];
          }
          value += line * table[2 * w + j] * table[4 * w + l];
          du += slope * table[2 * w + j] * table[4 * w + l];
          dv += line * table[3 * w + j] * table[4 * w + l];
          dw += line * table[2 * w + j] * table[5 * w + l];
        }
      }
      sums.push(value, du, dv, dw);
    }
    const weight = m > s ? sums[4 * s] : 1;
    const position: number[] = [];
    const jacobian: number[] = [];
    for (let i = 0; i < s; i++) {
      position.push(sums[4 * i] / weight);
      for (let k = 1; k <= d; k++)
        jacobian.push((sums[4 * i + k] - (m > s ? sums[4 * s + k] * position[i] : 0)) / weight);
    }
    return { parameters, position, jacobian };
  }

  /** The nearest point that a damped Gauss-Newton iteration reaches from the centre, within the parameter box. */
  project(target: ArrayLike<number>, closeEnough = 0): Foot {
    const { bases, spaceDimension: s } = this.#patch;
    let here = this.at(bases.map(({ start, end }) => (start + end) / 2));
    let gap = distance(here.position, 0, target, 0, s);
    for (let iteration = 0; iteration < 80 && gap > closeEnough; iteration++) {
      const u = here.parameters;
      const step = boundedStep(
        here,
        target,
        bases.map(({ start }, k) => start - u[k]),
        bases.map(({ end }, k) => end - u[k]),
      );
      if (step.every((length, k) => Math.abs(length) <= 1e-15 * (bases[k].end - bases[k].start))) break;
      if (stepLength(here, step) <= 1e-7 * gap) break;
      let next = here;
      let nextGap = gap;
      for (let share = 1; share > 1e-3 && !(nextGap < gap); share /= 4) {
        next = this.at(bases.map(({ start, end }, k) => snap(u[k] + share * step[k], start, end)));
        // J may vanish on the boundary, which would trap the iteration: stop just short of it.
        if (iteration < 40 && hasNullColumn(next, here)) next = this.at(u.map((x, k) => x + 0.99 * share * step[k]));
        nextGap = distance(next.position, 0, target, 0, s);
      }
      if (!(nextGap < gap)) break;
      const settled = nextGap > (1 - 1e-12) * gap;
      here = next;
      gap = nextGap;
      if (settled) break;
    }
    return { parameters: here.parameters, position: here.position, jacobian: here.jacobian, distance: gap };
  }
}

/** The length of ∂x/∂u[k]. */
export function speed({ parameters, jacobian }: MappedPoint, k: number): number {
  let sum = 0;
  for (let at = k; at < jacobian.length; at += parameters.length) sum += jacobian[at] ** 2;
  return Math.sqrt(sum);
}

/** |J δ|. A step this long lowers a distance g by about |J δ|² / 2g. */
function stepLength({ jacobian }: MappedPoint, step: readonly number[]): number {
  let sum = 0;
  for (let row = 0; row < jacobian.length; row += step.length) {
    let move = 0;
    for (let k = 0; k < step.length; k++) move += jacobian[row + k] * step[k];
    sum += move * move;
  }
  return Math.sqrt(sum);
}

function hasNullColumn(next: MappedPoint, previous: MappedPoint): boolean {
  return next.parameters.some((_, k) => speed(next, k) < 1e-4 * speed(previous, k));
}

function snap(u: number, start: number, end: number): number {
  const slack = Number.EPSILON * (end - start);
  return u <= start + slack ? start : u >= end - slack ? end : u;
}

/** The step δ in [low, high] that minimises |x + J δ - target|, by the active set method. */
function boundedStep(
  { position, jacobian }: MappedPoint,
  target: ArrayLike<number>,
  low: number[],
  high: number[],
): number[] {
  const d = low.length;
  const gram: number[] = [];
  const pull: number[] = [];
  for (let k = 0; k < d; k++) {
    let sum = 0;
    for (let i = 0; i < position.length; i++) sum += jacobian[i * d + k] * (target[i] - position[i]);
    pull.push(sum);
    for (let l = 0; l < d; l++) {
      sum = 0;
      for (let i = 0; i < position.length; i++) sum += jacobian[i * d + k] * jacobian[i * d + l];
      // The slight damping keeps the matrix regular at flat corners.
      gram.push(k === l ? sum * (1 + 1e-15) : sum);
    }
  }
  const step = low.map(() => 0);
  const held = low.map((_, k) => gram[k * d + k] === 0);
  const force = (k: number): number => step.reduce((sum, x, l) => sum - gram[k * d + l] * x, pull[k]);
  for (let round = 0; round < 3 * d; round++) {
    const inverse = gram.map((x, at) => (held[at % d] || held[Math.floor(at / d)] ? Number(at % (d + 1) === 0) : x));
    if (invertInPlace(inverse, d) === 0) break;
    const forces = step.map((_, k) => (held[k] ? 0 : force(k)));
    const change = step.map((_, k) => forces.reduce((sum, f, l) => sum + inverse[k * d + l] * f, 0));
    let share = 1;
    let blocked = -1;
    for (let k = 0; k < d; k++) {
      const room = (change[k] > 0 ? high[k] : low[k]) - step[k];
      if (change[k] !== 0 && room / change[k] < share) {
        share = room / change[k];
        blocked = k;
      }
    }
    for (let k = 0; k < d; k++) step[k] += share * change[k];
    if (blocked >= 0) {
      step[blocked] = change[blocked] > 0 ? high[blocked] : low[blocked];
      held[blocked] = true;
      continue;
    }
    const released = held.findIndex((isHeld, k) => isHeld && (step[k] === low[k] ? force(k) > 0 : force(k) < 0));
    if (released < 0) break;
    held[released] = false;
  }
  return step;
}
