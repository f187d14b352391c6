import type { BoundingBox } from "./bounds.js";

interface Node {
  readonly min: number[];
  readonly max: number[];
  readonly first: number;
  readonly end: number;
  readonly children: readonly Node[];
}

const LEAF_SIZE = 8;

/** Finds the boxes that meet a given one in logarithmic time. A point is a box with min = max. */
export class BoxTree {
  readonly #boxes: readonly BoundingBox[];
  readonly #order: number[];
  readonly #root: Node | undefined;

  constructor(boxes: readonly BoundingBox[]) {
    this.#boxes = boxes;
    this.#order = boxes.map((_, i) => i);
    this.#root = boxes.length > 0 ? this.#build(0, boxes.length, 0) : undefined;
  }

  /** The indices, ascending, of the boxes that come within `margin` of this one along every axis. */
  near(box: BoundingBox, margin: number): number[] {
    const found: number[] = [];
    const stack = this.#root ? [this.#root] : [];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (!boxesMeet(node, box, margin)) continue;
      if (node.children.length > 0) stack.push(node.children[0], node.children[1]);
      else {
        for (let i = node.first; i < node.end; i++) {
          if (boxesMeet(this.#boxes[this.#order[i]], box, margin)) found.push(this.#order[i]);
        }
      }
    }
    return found.sort((a, b) => a - b);
  }

  #build(first: number, end: number, depth: number): Node {
    const boxes = this.#boxes;
    const order = this.#order;
    const min: number[] = [];
    const max: number[] = [];
    let axis = 0;
    let spread = 0;
    let pivot = 0;
    for (let c = 0; c < boxes[0].min.length; c++) {
      let [low, high, lowCentre, highCentre] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let i = first; i < end; i++) {
        const box = boxes[order[i]];
        low = Math.min(low, box.min[c]);
        high = Math.max(high, box.max[c]);
        lowCentre = Math.min(lowCentre, box.min[c] + box.max[c]);
        highCentre = Math.max(highCentre, box.min[c] + box.max[c]);
      }
      min.push(low);
      max.push(high);
      if (highCentre - lowCentre > spread)
        [axis, spread, pivot] = [c, highCentre - lowCentre, (lowCentre + highCentre) / 2];
    }
    if (end - first <= LEAF_SIZE || spread === 0 || depth > 200) return { min, max, first, end, children: [] };
    let middle = first;
    for (let i = first; i < end; i++) {
      const index = order[i];
      if (boxes[index].min[axis] + boxes[index].max[axis] > pivot) continue;
      order[i] = order[middle];
      order[middle++] = index;
    }
    const children = middle === end ? [] : [this.#build(first, middle, depth + 1), this.#build(middle, end, depth + 1)];
    return { min, max, first, end, children };
  }
}

export function boxesMeet(a: BoundingBox, b: BoundingBox, margin: number): boolean {
  for (let c = 0; c < a.min.length; c++) {
    if (a.min[c] > b.max[c] + margin || b.min[c] > a.max[c] + margin) return false;
  }
  return true;
}

export function pointBox(point: readonly number[]): BoundingBox {
  return { min: point, max: point };
}
