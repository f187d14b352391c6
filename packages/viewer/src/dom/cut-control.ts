import { Plane, Vector3 } from "three";
import { along } from "../shape/placement.js";
import { extent } from "../shape/values.js";
import { button, menu, slider } from "./controls.js";
import type { Picture } from "./picture.js";

const steps = 200;

export interface CutControl {
  readonly elements: readonly HTMLElement[];
  /** The chosen plane through a body at these positions. */
  planeThrough(positions: Float32Array): Plane | undefined;
}

/** A plane across an axis or facing the viewer. At first it takes away the half that is nearer. */
export function cutControl(picture: Picture, onChange: () => void): CutControl {
  let normal: Vector3 | undefined;
  let sign = 1;
  const choose = (): void => {
    const axis = direction.input.selectedIndex - 1;
    const eye = picture.stage.towardsEye();
    normal = axis < 0 ? undefined : axis < 3 ? new Vector3().setComponent(axis, 1) : eye;
    sign = normal && normal.dot(eye) > 0 ? -1 : 1;
    offset.element.hidden = flip.hidden = !normal;
    onChange();
  };
  const direction = menu("Cut", ["none", "x", "y", "z", "facing me"], choose);
  const offset = slider("at", steps, steps / 2, onChange);
  const flip = button("Flip", () => {
    sign = -sign;
    onChange();
  });
  offset.element.hidden = flip.hidden = true;
  return {
    elements: [direction.element, offset.element, flip],
    planeThrough(positions) {
      if (!normal) return undefined;
      const axis = direction.input.selectedIndex - 1;
      const [low, high] = extent([along(positions, normal.toArray())]);
      // A hair off the even shares, at which the sides of patches tend to lie.
      const height = low + ((offset.input.valueAsNumber + 0.002) / (steps + 0.005)) * (high - low);
      offset.output.value = axis < 3 ? picture.coordinate(axis, height) : "";
      return new Plane(normal.clone().multiplyScalar(sign), -sign * height);
    },
  };
}
