import { type Grid, gridsOf } from "../shape/grids.js";
import { normalized, type Placement } from "../shape/placement.js";
import { showNumber } from "../shape/values.js";
import type { Scene } from "../view.js";
import { Body, type Hit } from "./body.js";
import { button, toggle } from "./controls.js";
import { box, type Widget } from "./element.js";
import { Stage } from "./stage.js";

/** By dimension. More mesh lines only darken the picture, so they start hidden. */
const mostElements = [1000, 72 ** 2, 32 ** 3];

export interface PictureOptions {
  /** Pixels around the shape. */
  readonly margin: number;
  /** For a picture without a field. */
  readonly colourOf?: (sheet: Grid) => string;
  /** What to say of the place under the pointer, after its coordinates. */
  describe(hit: Hit): string;
}

/** What the figures of a field and of a geometry share: the body on its stage, its lines, and the readout. */
export class Picture implements Widget {
  readonly element: HTMLElement;
  readonly grids: readonly Grid[];
  readonly rest: Placement;
  readonly stage: Stage;
  readonly body: Body;
  readonly lineToggles: readonly HTMLElement[];
  readonly #readout = box("kw-readout");
  #hint = "";
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(scene: Scene, { margin, colourOf, describe }: PictureOptions) {
    this.grids = gridsOf(scene.patches);
    this.rest = normalized(scene.coordinates);
    this.stage = new Stage(margin);
    this.body = new Body(this.grids, this.rest.positions, colourOf);
    this.stage.world.add(this.body.group);
    this.element = this.stage.element;
    const reset = button("Reset view", () => this.stage.reset());
    this.element.append(this.#readout, reset);

    const elements = this.grids.reduce((all, grid) => all + grid.meshLines.reduce((n, on) => n * on.length, 1), 0);
    const showLines = (): void => {
      this.body.showLines(mesh.input.checked, edges.input.checked);
      this.stage.draw();
    };
    const mesh = toggle("Mesh", elements <= mostElements[this.grids[0].sizes.length - 1], showLines);
    const edges = toggle("Patch edges", true, showLines);
    this.lineToggles = [mesh.element, edges.element];
    showLines();

    const read = (pixel: readonly number[]): void => {
      const hit = this.body.hit(this.stage.rayAt(pixel));
      const point = hit && this.rest.centre.map((_, axis) => this.coordinate(axis, hit.rest.getComponent(axis)));
      this.#readout.textContent = hit ? `(${point?.join(", ")})  ${describe(hit)}` : this.#hint;
    };
    // Finding a triangle among many takes a while, so it waits for the pointer to rest.
    this.element.onpointermove = this.element.onpointerup = ({ offsetX, offsetY, buttons, target }) => {
      clearTimeout(this.#timer);
      if (!buttons && target !== reset) this.#timer = setTimeout(read, 60, [offsetX, offsetY]);
    };
  }

  /** The model's coordinate of a drawn one. */
  coordinate(axis: number, drawn: number): string {
    return showNumber(this.rest.centre[axis] + drawn * this.rest.diagonal, this.rest.diagonal);
  }

  place(positions: Float32Array, isFlat: boolean, shares?: Float64Array): void {
    this.body.place(positions, isFlat, shares);
    this.stage.frame(positions, isFlat);
    this.stage.draw();
    this.#hint = `Drag to ${isFlat ? "move" : "turn"}, scroll to zoom, point to read`;
    this.#readout.textContent = this.#hint;
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.stage.dispose();
  }
}
