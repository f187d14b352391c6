import { range } from "./small-matrix.js";

/** Classes of the numbers 0 to n - 1. Each member also has a parity relative to its class, such as an edge's direction. */
export class UnionFind {
  readonly #parents: number[];
  readonly #flips: boolean[];

  constructor(count: number) {
    this.#parents = range(count);
    this.#flips = this.#parents.map(() => false);
  }

  /** The lowest member of the class. */
  find(member: number): number {
    const parents = this.#parents;
    let root = member;
    let flip = false;
    for (; parents[root] !== root; root = parents[root]) flip = flip !== this.#flips[root];
    for (let at = member; at !== root; ) {
      const [next, own] = [parents[at], this.#flips[at]];
      parents[at] = root;
      this.#flips[at] = flip;
      flip = flip !== own;
      at = next;
    }
    return root;
  }

  /** Whether a member is flipped against the lowest of its class. */
  isFlipped(member: number): boolean {
    this.find(member);
    return this.#flips[member];
  }

  join(a: number, b: number, flipped = false): void {
    const [rootA, rootB] = [this.find(a), this.find(b)];
    if (rootA === rootB) return;
    this.#flips[Math.max(rootA, rootB)] = (this.#flips[a] !== this.#flips[b]) !== flipped;
    this.#parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }

  /** Each class ascending, in the order of their lowest members. */
  classes(): number[][] {
    const byRoot: number[][] = this.#parents.map(() => []);
    for (let member = 0; member < byRoot.length; member++) byRoot[this.find(member)].push(member);
    return byRoot.filter((members) => members.length > 0);
  }
}
