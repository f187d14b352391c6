import { type LineSegments, Vector3 } from "three";
import { scattered } from "../shape/placement.js";
import { extent, magnitude } from "../shape/values.js";
import { lines, reshape } from "./body.js";

const spacing = 1 / 36;

/** Arrows of a vector field on a flat shape, at evenly scattered points. The longest of a frame fills the spacing. */
export class Arrows {
  readonly object: LineSegments = lines("white");
  readonly #rest: Float32Array;
  #points: number[] | undefined;

  constructor(rest: Float32Array) {
    this.#rest = rest;
  }

  show(positions: Float32Array, vectors: readonly Float64Array[] | undefined): void {
    this.object.visible = vectors !== undefined;
    if (!vectors) return;
    this.#points ??= scattered(this.#rest, spacing);
    const [, longest] = extent([magnitude(vectors)]);
    const ends = this.#points.flatMap((q) => {
      const [x, y] = vectors.map((values) => (values[q] / longest) * spacing);
      if (!Number.isFinite(x + y)) return [];
      const middle = new Vector3().fromArray(positions, 3 * q);
      const at = (on: number, across: number): number[] => [
        middle.x + on * x - across * y,
        middle.y + on * y + across * x,
        middle.z + 1e-3,
      ];
      return [at(-0.5, 0), at(0.2, 0.16), at(0.2, -0.16)].flatMap((start) => [...start, ...at(0.5, 0)]);
    });
    reshape(this.object, undefined, { position: new Float32Array(ends) });
  }
}
