import { Vector3 } from "three";
import { partOf, pointAt, sheetsOf } from "../shape/grids.js";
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
const mostArranged = 600;
/** With more labels than this they are short, and those out of sight are left out. */
const mostInFull = 20;

interface Label {
  readonly element: HTMLElement;
  readonly candidates: readonly number[];
  point: number;
}

type Rectangle = readonly [x: number, y: number, width: number, height: number];

const overlap = ([x, y, width, height]: Rectangle, [a, b, w, h]: Rectangle): boolean =>
  2 * Math.abs(x - a) < width + w && 2 * Math.abs(y - b) < height + h;

/** The labels over a picture. When it rests, each moves to a free place, in sight if it can. Without one it is hidden. */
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
      if (this.#labels.length <= mostArranged) this.#timer = setTimeout(() => this.#arrange(0, []), 100);
    };
  }

  show(marks: readonly Mark[]): void {
    clearTimeout(this.#timer);
    this.#layer.replaceChildren();
    this.#labels = marks.map((mark) => {
      const { side, colour, short } = mark;
      const { text, detail } = short && marks.length > mostInFull ? { text: short, detail: undefined } : mark;
      const label = box(side ? "kw-mark" : "kw-mark kw-patch", text, detail && element("small", {}, detail));
      if (side) label.style.borderColor = lineColour(colour);
      const grid = partOf(this.#picture.grids, mark);
      // The inside of a volume is never in sight, so its label goes on one of its sides.
      const [parts, tried] = grid.sizes.length === 3 ? [sheetsOf(grid), places.slice(0, 9)] : [[grid], places];
      const candidates = [...new Set(tried.flatMap((place) => parts.map((part) => pointAt(part, place))))];
      return { element: this.#layer.appendChild(label), candidates, point: candidates[0] };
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

  /** @param taken - The room of the labels before the one at `next`. */
  #arrange(next: number, taken: Rectangle[]): void {
    const labels = this.#labels;
    for (const end = performance.now() + millisecondsAtOnce; next < labels.length && performance.now() < end; next++) {
      const label = labels[next];
      const { offsetWidth, offsetHeight, style, classList } = label.element;
      const roomAt = (point: number): Rectangle => [...this.#pixelOf(point), offsetWidth + 2, offsetHeight + 2];
      const free = label.candidates.filter((point) => {
        const room = roomAt(point);
        return !taken.some((other) => overlap(room, other));
      });
      const inSight = free.find((point) => this.#isInSight(point));
      const point = inSight ?? (labels.length > mostInFull ? undefined : free[0]);
      style.visibility = point === undefined ? "hidden" : "";
      if (point === undefined) continue;
      label.point = point;
      taken.push(roomAt(point));
      style.translate = this.#pixelOf(point)
        .map((pixels) => `${pixels}px`)
        .join(" ");
      classList.toggle("kw-behind", inSight === undefined);
    }
    if (next < labels.length) this.#timer = setTimeout(() => this.#arrange(next, taken));
  }
}
