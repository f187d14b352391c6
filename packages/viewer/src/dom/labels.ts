import { Vector3 } from "three";
import { partOf, pointAt } from "../shape/grids.js";
import type { Mark } from "../view.js";
import { lineColour } from "./colours.js";
import { box, element } from "./element.js";
import type { Picture } from "./picture.js";

const shares = [0.5, 0.3, 0.7, 0.12, 0.88];
/** The places that a label may take on its patch or side, from the middle outwards. */
const places = shares
  .flatMap((u) => shares.map((v) => [u, v]))
  .sort(([u, v], [s, t]) => Math.hypot(u - 0.5, v - 0.5) - Math.hypot(s - 0.5, t - 0.5));
/** A test for whether a place is hidden looks at every triangle, so only so many labels are arranged in one go. */
const millisecondsAtOnce = 30;
const mostArranged = 300;

interface Label {
  readonly element: HTMLElement;
  readonly candidates: readonly number[];
  /** It lies inside a volume, so it is never in sight. */
  readonly isInside: boolean;
  point: number;
}

type Rectangle = readonly [x: number, y: number, width: number, height: number];

const overlap = ([x, y, width, height]: Rectangle, [a, b, w, h]: Rectangle): number =>
  Math.max(0, (width + w) / 2 - Math.abs(x - a)) * Math.max(0, (height + h) / 2 - Math.abs(y - b));

/** The labels over a picture. When it rests, each moves to a place that is in sight and free, or else fades. */
export class Labels {
  readonly #layer = box("kw-marks");
  readonly #picture: Picture;
  readonly #positions: () => Float32Array;
  #labels: Label[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(picture: Picture, positions: () => Float32Array) {
    this.#picture = picture;
    this.#positions = positions;
    picture.element.append(this.#layer);
    picture.stage.onDrawn = () => {
      const pixels = this.#labels.map(({ point }) => this.#pixelOf(point));
      for (const [i, [left, top]] of pixels.entries()) this.#labels[i].element.style.translate = `${left}px ${top}px`;
      clearTimeout(this.#timer);
      if (this.#labels.length <= mostArranged) this.#timer = setTimeout(() => this.#arrange([]), 100);
    };
  }

  show(marks: readonly Mark[]): void {
    this.#layer.replaceChildren();
    this.#labels = marks.map((mark) => {
      const { text, detail, side, colour } = mark;
      const label = box(side ? "kw-mark" : "kw-mark kw-patch", text, detail && element("small", {}, detail));
      if (side) label.style.borderColor = lineColour(colour);
      const grid = partOf(this.#picture.grids, mark);
      const candidates = [...new Set(places.map((place) => pointAt(grid, place)))];
      const isInside = grid.sizes.length === 3;
      return { element: this.#layer.appendChild(label), candidates, isInside, point: candidates[0] };
    });
    this.#picture.stage.draw();
  }

  dispose(): void {
    clearTimeout(this.#timer);
  }

  #positionOf(point: number): Vector3 {
    return new Vector3().fromArray(this.#positions(), 3 * point);
  }

  #pixelOf(point: number): [number, number] {
    return this.#picture.stage.project(this.#positionOf(point));
  }

  #isInSight(point: number): boolean {
    const { stage, body, rest } = this.#picture;
    const hit = rest.centre.length === 3 ? body.hit(stage.rayAt(this.#pixelOf(point))) : undefined;
    return !hit || hit.point.sub(this.#positionOf(point)).dot(stage.towardsEye()) < 2e-3;
  }

  /** @param taken - The room of the labels that are arranged already. */
  #arrange(taken: Rectangle[]): void {
    const end = performance.now() + millisecondsAtOnce;
    while (taken.length < this.#labels.length && performance.now() < end) {
      const label = this.#labels[taken.length];
      const { offsetWidth, offsetHeight, style, classList } = label.element;
      const options = label.candidates.map((point) => {
        const room: Rectangle = [...this.#pixelOf(point), offsetWidth + 2, offsetHeight + 2];
        return { point, room, covered: taken.reduce((sum, other) => sum + overlap(room, other), 0) };
      });
      options.sort((a, b) => a.covered - b.covered);
      const inSight = options.find(({ point }) => label.isInside || this.#isInSight(point));
      const { point, room } = inSight ?? options[0];
      label.point = point;
      style.translate = `${room[0]}px ${room[1]}px`;
      classList.toggle("kw-behind", !inSight);
      taken.push(room);
    }
    if (taken.length < this.#labels.length) this.#timer = setTimeout(() => this.#arrange(taken));
  }
}
