// The chain rule, done once and symbolically: physical derivatives and coefficients become formulas in the parametric
// derivatives of splines. Everything here is in the directions of a piece, whose normal direction comes last.
import {
  constant,
  differentiate,
  divide,
  dot,
  type Expression,
  multiply,
  operation,
  substitute,
  sum,
  variable,
} from "@knotwork/expressions";
import type { Derivative } from "../form/form.js";
import { coordinateNames, neighbourPrefix, normalNames } from "../form/variables.js";
import { range, remembered } from "../memo.js";
import { adjugate, determinant } from "./small-matrices.js";

/**
 * A parametric derivative of a spline on one frame. The splines are `map0` to `map2` (homogeneous coordinates), `weight`,
 * `field0`, …, `trial0`, …, `parameter0`, …, `length0`, … and `normalLength`.
 */
export interface SplineVariable {
  readonly frame: number;
  readonly spline: string;
  readonly orders: readonly number[];
}

export const splineVariable = ({ frame, spline, orders }: SplineVariable): Expression =>
  variable(`${frame}/${spline}/${orders.join()}`);

export function parseSplineVariable(name: string): SplineVariable | undefined {
  const [frame, spline, orders] = name.split("/");
  return orders === undefined ? undefined : { frame: Number(frame), spline, orders: orders.split(",").map(Number) };
}

/** Numbers that are the same all over a frame. `outwards` is 1 on an upper side and −1 on a lower one. */
export type Uniform = "patch" | "degree" | "orientation" | "outwards";
export const uniformName = (frame: number, name: Uniform): string => `${frame}#${name}`;

/** What the formulas of a frame depend on. Pieces that agree in it share their formulas and kernels. */
export interface FrameKind {
  readonly dimension: number;
  readonly onSide: boolean;
  readonly rationalMap: boolean;
  readonly rationalComponents: readonly boolean[];
}

/** Σ factor · ∂^orders B. */
export type Combination = readonly { readonly orders: readonly number[]; readonly factor: Expression }[];

const raised = (orders: readonly number[], direction: number): number[] =>
  orders.with(direction, orders[direction] + 1);

function alongParameter(expression: Expression, direction: number): Expression {
  return differentiate(expression, (name) => {
    const spline = parseSplineVariable(name);
    return spline ? splineVariable({ ...spline, orders: raised(spline.orders, direction) }) : 0;
  });
}

/** The map of one frame, as formulas. */
export class FrameMap {
  readonly determinant: Expression;
  /** [a][k] = ∂ξ_a/∂x_k. */
  readonly inverseJacobian: readonly (readonly Expression[])[];
  /** dx/dξ, or on a side ds/dξ = |det J| |∇ξ_normal|. */
  readonly measure: Expression;
  readonly #kind: FrameKind;
  readonly #frame: number;
  readonly #directions: readonly number[];
  readonly #inverseWeight: Expression;
  readonly #position: readonly Expression[];
  readonly #areaVector: readonly Expression[];
  readonly #combinations = new Map<string, Combination>();

  constructor(kind: FrameKind, frame: number) {
    this.#kind = kind;
    this.#frame = frame;
    this.#directions = range(kind.dimension);
    this.#inverseWeight = divide(1, kind.rationalMap ? this.#spline("weight") : 1);
    this.#position = this.#directions.map((k) => multiply(this.#spline(`map${k}`), this.#inverseWeight));
    // For x = X/W this is (∂X − x ∂W)/W, with one division in all.
    const jacobian = this.#position.map((x, k) =>
      this.#directions.map((a) => {
        const weightSlope = kind.rationalMap ? alongParameter(this.#spline("weight"), a) : 0;
        return multiply(
          operation("subtract", alongParameter(this.#spline(`map${k}`), a), multiply(x, weightSlope)),
          this.#inverseWeight,
        );
      }),
    );
    const cofactors = adjugate(jacobian);
    this.determinant = determinant(jacobian, cofactors);
    this.inverseJacobian = cofactors.map((row) => row.map((entry) => multiply(entry, divide(1, this.determinant))));
    this.#areaVector = cofactors[kind.dimension - 1];
    this.measure = kind.onSide
      ? operation("sqrt", dot(this.#areaVector, this.#areaVector))
      : operation("abs", this.determinant);
  }

  /** A physical derivative of a basis function B, or B/W if `rational`, in parametric derivatives of B. */
  combination(axes: readonly number[], rational: boolean): Combination {
    return remembered(this.#combinations, `${rational} ${axes.toSorted()}`, (): Combination => {
      if (axes.length === 0)
        return [{ orders: this.#directions.map(() => 0), factor: rational ? this.#inverseWeight : constant(1) }];
      const parts = new Map<string, { orders: readonly number[]; factors: Expression[] }>();
      const add = (orders: readonly number[], factor: Expression): void =>
        void remembered(parts, orders.join(), () => ({ orders, factors: [] })).factors.push(factor);
      for (const { orders, factor } of this.combination(axes.slice(1), rational)) {
        for (const a of this.#directions) {
          add(orders, multiply(this.inverseJacobian[a][axes[0]], alongParameter(factor, a)));
          add(raised(orders, a), multiply(this.inverseJacobian[a][axes[0]], factor));
        }
      }
      return [...parts.values()].map(({ orders, factors }) => ({ orders, factor: sum(factors) }));
    });
  }

  ofComponent({ axes, component = 0 }: Derivative): Combination {
    return this.combination(axes, this.#kind.rationalComponents[component]);
  }

  /** The formula for one of the variables that a coefficient may use. */
  resolve(name: string): Expression | number {
    const { dimension, onSide, rationalComponents } = this.#kind;
    const uniform = (which: Uniform): Expression => variable(uniformName(this.#frame, which));
    if (coordinateNames.includes(name)) return this.#position[coordinateNames.indexOf(name)] ?? 0;
    if (name === "patch" || name === "degree") return uniform(name);
    if (name === "jacobian") return operation("abs", this.determinant);
    if (onSide && name === "thickness")
      return divide(multiply(this.#spline("normalLength"), this.resolve("jacobian")), this.measure);
    if (onSide && normalNames.includes(name)) {
      const sign = multiply(uniform("outwards"), uniform("orientation"));
      return multiply(this.#areaVector[normalNames.indexOf(name)] ?? 0, divide(sign, this.measure));
    }
    const [, kind, index, taken = ""] = /^(field|parameter|length)(\d+)(?::(\d*))?$/.exec(name) ?? [];
    const axes = [...taken].map(Number);
    if (!(Number(index) < (kind === "field" ? rationalComponents.length : dimension))) {
      throw new RangeError(`${name} has no value ${onSide ? "on a side" : "inside the domain"}.`);
    }
    if (axes.some((axis) => axis >= dimension)) return 0;
    const parts = this.combination(axes, kind === "field" && rationalComponents[Number(index)]);
    return sum(parts.map(({ orders, factor }) => multiply(factor, this.#spline(kind + index, orders))));
  }

  #spline(spline: string, orders: readonly number[] = this.#directions.map(() => 0)): Expression {
    return splineVariable({ frame: this.#frame, spline, orders });
  }
}

const frameMaps = new Map<string, FrameMap>();

export function frameMap(kind: FrameKind, frame: number): FrameMap {
  return remembered(frameMaps, JSON.stringify([kind, frame]), () => new FrameMap(kind, frame));
}

/** Formulas in physical quantities, as formulas in the splines of the frames. */
export function pullBack(maps: readonly FrameMap[], formulas: readonly Expression[]): Expression[] {
  return substitute(formulas, (name) => {
    if (!name.startsWith(neighbourPrefix)) return maps[0].resolve(name);
    if (maps.length < 2) throw new RangeError(`${name} has a value only on an interface.`);
    return maps[1].resolve(name.slice(neighbourPrefix.length));
  });
}
