// The optimality system as one dense matrix, from the values of single functions at Gauss points.
import { createSpace, type Formula, partial, quantities, type Space, sample } from "@knotwork/assembly";
import { evaluate, parseFormula } from "@knotwork/expressions";
import { Patch } from "@knotwork/geometry";
import { denseMatrix, dot, lu } from "@knotwork/linalg";
import { compositeGauss } from "@knotwork/quadrature";
import { collocate, rowBandToDense, SplineBasis } from "@knotwork/splines";

/** Curved, skew and left-handed, with a Jacobian that is no product. */
export const skewPatch = (): Patch =>
  new Patch({
    bases: [SplineBasis.uniform(1, 1), SplineBasis.uniform(2, 1)],
    points: [1.2, 0, 0, 0.1, 1.5, 0.5, 0.2, 0.7, 1.1, 1.3, -0.1, 1],
    spaceDimension: 2,
  });

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
const unit = (size: number, i: number) => new Float64Array(size).map((_, k) => Number(k === i));
const outer = (a: ArrayLike<number>, b: Float64Array) =>
  new Float64Array(a.length * b.length).map((_, q) => a[Math.floor(q / b.length)] * b[q % b.length]);

export interface DenseCase {
  readonly degree: number[];
  readonly subdivisions: number[];
  readonly alpha: number;
  readonly diffusion: number;
  readonly velocity?: [string, string];
  readonly reaction?: string;
  readonly source: string;
  readonly desired: string;
  /** In space and time; it must not cut an element of time. */
  readonly observed: string;
  readonly time?: { readonly degree: number; readonly subdivisions: number; readonly end: number };
}

export const spaceOf = ({ degree, subdivisions }: Pick<DenseCase, "degree" | "subdivisions">): Space =>
  createSpace(skewPatch(), { degree, subdivisions });

/** For zero boundary and initial data on `skewPatch`. */
export function denseProblem(setting: DenseCase) {
  const { degree, subdivisions, alpha, diffusion, velocity = ["0", "0"], reaction = "0", time } = setting;
  const state = spaceOf(setting);
  const control = createSpace(skewPatch(), { degree, subdivisions, smoothness: degree.map((p) => p - 3) });
  const rules = state.meshes[0].map((mesh) => compositeGauss(mesh.breakpoints, Math.max(...degree) + 1));
  const on = (space: Space, formulas: Formula[], field?: Float64Array) =>
    sample(
      space,
      0,
      rules.map(({ points }) => points),
      formulas,
      field,
    );
  const [x, y, jacobian, bx, by, c] = on(state, ["x", "y", quantities.jacobian(), ...velocity, reaction]);
  const stateTime = SplineBasis.uniform(time?.degree ?? 0, time?.subdivisions ?? 1, { end: time?.end });
  const controlTime = time
    ? SplineBasis.uniform(time.degree, time.subdivisions, { end: time.end, smoothness: time.degree - 2 })
    : stateTime;
  const clock = compositeGauss(stateTime.breakpoints, stateTime.degree + 1);
  const inTime = (basis: SplineBasis, k: number, order = 0) =>
    rowBandToDense(collocate(basis, clock.points, order)).filter((_, entry) => entry % basis.size === k);
  const weights = outer(
    clock.weights,
    outer(rules[1].weights, rules[0].weights).map((w, q) => w * jacobian[q]),
  );
  const [source, desired, observed] = [setting.source, setting.desired, setting.observed].map((text) => {
    const formula = parseFormula(text, ["x", "y", "t"]);
    return weights.map((_, q) =>
      evaluate(formula, { x: x[q % x.length], y: y[q % x.length], t: clock.points[Math.floor(q / x.length)] }),
    );
  });

  const [n1, n2] = state.components[0].patches[0].sizes;
  const inner = range(state.size).filter((i) => i % n1 > 0 && i % n1 < n1 - 1 && i >= n1 && i < n1 * (n2 - 1));
  const derivatives = [[], [0], [1], [0, 0], [1, 1]].map((axes) => quantities.field(partial(axes)));
  const states = inner.flatMap((i) => {
    const [u, ux, uy, uxx, uyy] = on(state, derivatives, unit(state.size, i));
    const image = u.map((entry, q) => -diffusion * (uxx[q] + uyy[q]) + bx[q] * ux[q] + by[q] * uy[q] + c[q] * entry);
    return range(stateTime.size)
      .slice(time ? 1 : 0)
      .map((k) => {
        const rate = outer(inTime(stateTime, k, 1), u);
        const value = outer(inTime(stateTime, k), u);
        return {
          dof: k * state.size + i,
          value,
          image: outer(inTime(stateTime, k), image).map((entry, q) => entry + rate[q]),
        };
      });
  });
  const inSpace = range(control.size).map((i) => on(control, [quantities.field()], unit(control.size, i))[0]);
  const controls = range(controlTime.size).flatMap((k) =>
    inSpace.map((values) => outer(inTime(controlTime, k), values)),
  );
  const weighted = controls.map((values) => values.map((entry, q) => entry * weights[q]));
  const seen = states.map(({ value }) => value.map((entry, q) => entry * weights[q] * observed[q]));

  const [ny, nq] = [states.length, controls.length];
  const mass = denseMatrix(nq, nq, (i, k) => dot(weighted[i], controls[k]));
  const equation = denseMatrix(nq, ny, (i, k) => dot(weighted[i], states[k].image));
  const observation = denseMatrix(ny, ny, (i, k) => dot(seen[i], states[k].value));
  const lower = (i: number, k: number): number => {
    if (i < ny) return observation.values[i * ny + k];
    const [row, isLast] = [(i - ny) % nq, i >= ny + nq];
    if (k < ny) return isLast ? equation.values[row * ny + k] : 0;
    return k < ny + nq ? (isLast ? 1 : alpha) * mass.values[row * nq + k - ny] : 0;
  };
  const matrix = denseMatrix(ny + 2 * nq, ny + 2 * nq, (i, k) => lower(Math.max(i, k), Math.min(i, k)));
  const moments = Float64Array.from(weighted, (test) => dot(test, source));
  const rhs = Float64Array.of(...seen.map((test) => dot(test, desired)), ...new Float64Array(nq), ...moments);
  const combination = (functions: Float64Array[], coefficients: Float64Array) =>
    weights.map((_, q) => functions.reduce((total, values, i) => total + coefficients[i] * values[q], 0));
  return {
    matrix,
    solve() {
      const solution = lu(matrix).solve(rhs);
      const whole = new Float64Array(stateTime.size * state.size);
      for (const [i, { dof }] of states.entries()) whole[dof] = solution[i];
      return { state: whole, control: solution.subarray(ny, ny + nq), multiplier: solution.subarray(ny + nq) };
    },
    /** The parts of the cost of a state and a control. */
    costOf(whole: Float64Array, q: Float64Array): [number, number] {
      const values = combination(
        states.map(({ value }) => value),
        Float64Array.from(states, ({ dof }) => whole[dof]),
      );
      const misfit = dot(
        weights,
        values.map((entry, k) => observed[k] * (entry - desired[k]) ** 2),
      );
      return [
        misfit / 2,
        (alpha / 2) *
          dot(
            weights,
            combination(controls, q).map((entry) => entry ** 2),
          ),
      ];
    },
    /** The control that goes with a state: M q = F − L y. */
    controlOf(whole: Float64Array): Float64Array {
      const own = Float64Array.from(states, ({ dof }) => whole[dof]);
      return lu(mass).solve(
        moments.map((entry, i) => entry - dot(equation.values.subarray(i * ny, (i + 1) * ny), own)),
      );
    },
    freeDofs: states.map(({ dof }) => dof),
  };
}

/** The largest difference, relative to the largest expected entry. */
export function distance(actual: Float64Array, expected: Float64Array): number {
  if (actual.length !== expected.length) return Number.POSITIVE_INFINITY;
  const largest = (values: Float64Array) => values.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return largest(actual.map((entry, i) => entry - expected[i])) / largest(expected);
}
