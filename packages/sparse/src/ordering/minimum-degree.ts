// After Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm". An eliminated vertex becomes an
// element, which stands for the clique of its neighbours. Variables with the same neighbours merge into one of more weight.
import type { SparsePattern } from "../csr-arrays.js";
import { postorder } from "../postorder.js";
import { identityOrdering } from "./cuts.js";

/** Variables in doubly linked lists, one for each degree. */
class DegreeLists {
  readonly degrees: Int32Array;
  readonly #heads: Int32Array;
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  #least = 0;

  constructor(size: number) {
    this.degrees = new Int32Array(size);
    this.#heads = new Int32Array(size + 1).fill(-1);
    this.#next = new Int32Array(size);
    this.#previous = new Int32Array(size);
  }

  insert(v: number, degree: number): void {
    const head = this.#heads[degree];
    if (head >= 0) this.#previous[head] = v;
    this.#next[v] = head;
    this.#previous[v] = -1;
    this.#heads[degree] = v;
    this.degrees[v] = degree;
    this.#least = Math.min(this.#least, degree);
  }

  remove(v: number): void {
    const [previous, next] = [this.#previous[v], this.#next[v]];
    if (next >= 0) this.#previous[next] = previous;
    if (previous >= 0) this.#next[previous] = next;
    else this.#heads[this.degrees[v]] = next;
  }

  takeLeast(): number {
    while (this.#heads[this.#least] < 0) this.#least++;
    const v = this.#heads[this.#least];
    this.remove(v);
    return v;
  }
}

class QuotientGraph {
  /** The element that absorbed an element, or the variable or element that a variable was merged into; else −1. */
  readonly parents: Int32Array;
  readonly isPivot: Uint8Array;
  /** The variables next to a variable or in an element, and the elements that hold a variable. */
  readonly #variables: number[][];
  readonly #elements: number[][];
  /** How many vertices a variable stands for; 0 once it is gone. */
  readonly #weights: Int32Array;
  /** The weight of each element, and what of it lies outside the newest one. */
  readonly #sizes: Int32Array;
  readonly #outside: Int32Array;
  /** The last pivot that met each variable or element. */
  readonly #metBy: Int32Array;
  readonly #lists: DegreeLists;
  #remaining = 0;

  constructor({ rowStarts, columnIndices }: SparsePattern, takesPart: Uint8Array) {
    const size = takesPart.length;
    this.parents = new Int32Array(size).fill(-1);
    this.isPivot = new Uint8Array(size);
    this.#weights = Int32Array.from(takesPart);
    this.#sizes = new Int32Array(size);
    this.#outside = new Int32Array(size);
    this.#metBy = new Int32Array(size).fill(-1);
    this.#lists = new DegreeLists(size);
    this.#elements = Array.from(takesPart, () => []);
    this.#variables = Array.from(takesPart, (part, v) => {
      const neighbours: number[] = [];
      if (!part) return neighbours;
      for (let k = rowStarts[v]; k < rowStarts[v + 1]; k++) {
        if (columnIndices[k] !== v && takesPart[columnIndices[k]]) neighbours.push(columnIndices[k]);
      }
      this.#lists.insert(v, neighbours.length);
      this.#remaining++;
      return neighbours;
    });
  }

  eliminateAll(): void {
    const weights = this.#weights;
    while (this.#remaining > 0) {
      const pivot = this.#lists.takeLeast();
      const clique = this.#formElement(pivot);
      this.#measureElements(pivot, clique);
      const byHash = new Map<number, number>();
      for (const v of clique) this.#update(pivot, v, byHash);
      const kept = clique.filter((v) => weights[v] > 0);
      const size = kept.reduce((sum, v) => sum + weights[v], 0);
      for (const v of kept)
        this.#lists.insert(v, Math.min(this.#remaining, this.#lists.degrees[v] + size) - weights[v]);
      this.#variables[pivot] = kept;
      this.#sizes[pivot] = size;
    }
  }

  #formElement(pivot: number): number[] {
    const [weights, metBy] = [this.#weights, this.#metBy];
    this.#remaining -= weights[pivot];
    weights[pivot] = 0;
    this.isPivot[pivot] = 1;
    const clique: number[] = [];
    for (const source of [pivot, ...this.#elements[pivot]]) {
      for (const v of this.#variables[source]) {
        if (weights[v] === 0 || metBy[v] === pivot) continue;
        metBy[v] = pivot;
        clique.push(v);
        this.#lists.remove(v);
      }
      if (source !== pivot) this.#absorb(source, pivot);
    }
    return clique;
  }

  #absorb(node: number, parent: number): void {
    this.parents[node] = parent;
    this.#weights[node] = 0;
    this.#variables[node] = this.#elements[node] = [];
  }

  #measureElements(pivot: number, clique: readonly number[]): void {
    for (const v of clique) {
      for (const element of this.#elements[v]) {
        if (this.#metBy[element] !== pivot) this.#outside[element] = this.#sizes[element];
        this.#metBy[element] = pivot;
        this.#outside[element] -= this.#weights[v];
      }
    }
  }

  /** Prunes the lists of a variable of the new element, and bounds its degree outside that element. */
  #update(pivot: number, v: number, byHash: Map<number, number>): void {
    const [weights, elements, variables] = [this.#weights, this.#elements[v], this.#variables[v]];
    let degree = 0;
    let hash = 0;
    let count = 0;
    for (const element of elements) {
      if (this.parents[element] < 0 && this.#outside[element] === 0) this.#absorb(element, pivot);
      if (this.parents[element] >= 0) continue;
      elements[count++] = element;
      degree += this.#outside[element];
      hash = (Math.imul(hash, 31) + element) & 0x3fffffff;
    }
    elements.length = count;
    elements.push(pivot);
    count = 0;
    for (const u of variables) {
      if (weights[u] === 0 || this.#metBy[u] === pivot) continue;
      variables[count++] = u;
      degree += weights[u];
      hash = (Math.imul(hash, 31) + u) & 0x3fffffff;
    }
    variables.length = count;
    this.#lists.degrees[v] = Math.min(this.#lists.degrees[v], degree);

    // Elements are listed by age and variables by number, so equal sets are equal lists.
    const twin = byHash.get(hash);
    if (degree === 0) {
      this.#remaining -= weights[v];
      this.#absorb(v, pivot);
    } else if (
      twin !== undefined &&
      isSame(elements, this.#elements[twin]) &&
      isSame(variables, this.#variables[twin])
    ) {
      weights[twin] += weights[v];
      this.#absorb(v, twin);
    } else byHash.set(hash, v);
  }
}

const isSame = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((entry, k) => entry === b[k]);

/** An ordering of the first `count` vertices of a symmetric pattern. */
export function minimumDegree(graph: SparsePattern, count: number): Int32Array {
  const limit = Math.max(16, 10 * Math.sqrt(count));
  const takesPart = new Uint8Array(count).map((_, v) => +(graph.rowStarts[v + 1] - graph.rowStarts[v] <= limit));
  const quotient = new QuotientGraph(graph, takesPart);
  quotient.eliminateAll();

  // Each vertex goes with the pivot that it was merged into, and the pivots in a postorder of their tree.
  const { parents, isPivot } = quotient;
  const ranks = new Int32Array(count);
  for (const [rank, v] of postorder(parents).entries()) ranks[v] = takesPart[v] ? rank : count;
  for (const v of postorder(parents).reverse()) if (takesPart[v] && !isPivot[v]) ranks[v] = ranks[parents[v]];
  return identityOrdering(count).sort((a, b) => ranks[a] - ranks[b] || isPivot[b] - isPivot[a]);
}
