import { Color, LineBasicMaterial, LineSegments, Vector3 } from "three";
import { scattered } from "../shape/placement.js";
import { extent, magnitude } from "../shape/values.js";
import { reshape } from "./body.js";

const spacing = 1 / 36;

/** Arrows of a vector field on a flat shape, at evenly scattered points. The longest of a frame fills the spacing. */
export class Arrows {
  readonly object: LineSegments = new LineSegments(undefined, new LineBasicMaterial({ vertexColors: true }));
  readonly #rest: Float32Array;
  #points: number[] | undefined;

  constructor(rest: Float32Array) {
    this.#rest = rest;
  }

  /** @param backdrop - The colour behind the arrow of a point. */
  show(
    positions: Float32Array,
    vectors: readonly Float64Array[] | undefined,
    backdrop: (point: number) => string,
  ): void {
    this.object.visible = vectors !== undefined;
    if (!vectors) return;
    this.#points ??= scattered(this.#rest, spacing);
    const [, longest] = extent([magnitude(vectors)]);
    const shades: number[] = [];
    const ends = this.#points.flatMap((q) => {
      const [x, y] = vectors.map((values) => (values[q] / longest) * spacing);
      if (!Number.isFinite(x + y)) return [];
      const { r, g, b } = new Color(backdrop(q));
      shades.push(...new Array(18).fill(0.21 * r + 0.72 * g + 0.07 * b > 0.3 ? 0.01 : 1));
      const middle = new Vector3().fromArray(positions, 3 * q);
      const at = (on: number, across: number): number[] => [
        middle.x + on * x - across * y,
        middle.y + on * y + across * x,
        middle.z + 1e-3,
      ];
      return [at(-0.5, 0), at(0.2, 0.16), at(0.2, -0.16)].flatMap((start) => [...start, ...at(0.5, 0)]);
    });
    reshape(this.object, undefined, { position: new Float32Array(ends), color: new Float32Array(shades) });
  }
}
