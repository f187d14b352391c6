import { quantities, type Space, sample } from "@knotwork/assembly";
import { substitute } from "@knotwork/expressions";
import { Program, Workspace } from "@knotwork/kernels";
import { pointwiseKernel } from "@knotwork/kernels/internal";
import { kroneckerProduct } from "@knotwork/kronecker";
import type { LinearOperator } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import { compositeGauss, type QuadratureRule } from "@knotwork/quadrature";
import { collocate, type SplineBasis } from "@knotwork/splines";
import { type Datum, usesTime } from "./formula.js";

export const basesOf = (space: Space): readonly SplineBasis[] => space.components[0].patches[0].bases;

/** All products of one entry a direction, direction 1 fastest. */
export function outerProduct(factors: readonly Float64Array[]): Float64Array {
  return factors.reduce((inner, outer) => {
    const product = new Float64Array(inner.length * outer.length);
    for (let j = 0, q = 0; j < outer.length; j++)
      for (let i = 0; i < inner.length; i++) product[q++] = inner[i] * outer[j];
    return product;
  }, Float64Array.of(1));
}

const pointsPerTask = 4096;

/** The Gauss points of the patch. The map is evaluated once, so that a formula at one more time costs one SIMD loop. */
export class GaussGrid {
  readonly rules: readonly QuadratureRule[];
  /** |det J|. */
  readonly jacobian: Float64Array;
  /** In the physical measure. */
  readonly weights: Float64Array;
  readonly #coordinates: readonly Float64Array[];
  readonly #names: readonly string[];
  readonly #space: Space;
  readonly #owner: Owner;

  constructor(space: Space, owner: Owner) {
    this.#space = space;
    this.#owner = owner;
    this.#names = ["x", "y", "z"].slice(0, space.domain.dimension);
    this.rules = basesOf(space).map(({ breakpoints }, k) => compositeGauss(breakpoints, space.quadraturePoints[k]));
    const [jacobian, ...coordinates] = sample(space, 0, this.#points(), [quantities.jacobian(), ...this.#names]);
    this.jacobian = jacobian;
    this.#coordinates = coordinates;
    this.weights = outerProduct(this.rules.map(({ weights }) => weights));
    for (let q = 0; q < jacobian.length; q++) this.weights[q] *= jacobian[q];
  }

  /** From the coefficients of a spline on this mesh to its values at the points. */
  evaluation(space: Space): LinearOperator {
    return this.#owner.own(kroneckerProduct(basesOf(space).map((basis, k) => collocate(basis, this.rules[k].points))));
  }

  /** The values of a formula at any time, which must be finite. The array is valid until the next call. */
  valuesOf(datum: Datum): (t: number) => Float64Array {
    if (usesTime(datum)) {
      const at = this.#compile(datum);
      return (t) => this.#finite(datum, at(t), ` and t = ${Number(t.toPrecision(6))}`);
    }
    const values = this.#finite(datum, sample(this.#space, 0, this.#points(), [datum.formula])[0], "");
    return () => values;
  }

  #points(): Float64Array[] {
    return this.rules.map(({ points }) => points);
  }

  #compile({ formula }: Datum): (t: number) => Float64Array {
    const count = this.weights.length;
    const stride = count + (count % 2);
    const outputs = substitute([formula], (name) => (name === "patch" ? 0 : undefined));
    const { kernel, constants } = pointwiseKernel({ inputs: this.#names, uniforms: ["t"], outputs });
    const workspace = this.#owner.own(new Workspace());
    const [inputs, values, uniforms] = [this.#names.length * stride, stride, 2].map((n) => workspace.allocate(n));
    const fixed = {
      uniforms,
      constants: workspace.constant(constants),
      stored: uniforms,
      status: uniforms + 1,
      stride,
    };
    const program = new Program().stage(workspace, Math.ceil(count / pointsPerTask), (call, task) => {
      const from = task * pointsPerTask;
      call(kernel, {
        ...fixed,
        inputs: inputs + from,
        outputs: values + from,
        count: Math.min(pointsPerTask, count - from),
      });
    });
    for (const [k, coordinate] of this.#coordinates.entries())
      workspace.view(inputs + k * stride, count).set(coordinate);
    return (t) => {
      workspace.view(uniforms, 1)[0] = t;
      program.run();
      return workspace.view(values, count);
    };
  }

  #finite({ label }: Datum, values: Float64Array, when: string): Float64Array {
    for (let q = 0; q < values.length; q++) {
      if (Number.isFinite(values[q])) continue;
      const point = this.#coordinates.map((coordinate) => Number(coordinate[q].toPrecision(6)));
      throw new RangeError(`${label} is not a finite number at (${point.join(", ")})${when}.`);
    }
    return values;
  }
}
