// Two kinds of vector live on the interfaces. A shared vector has each subdomain's own values of its shared unknowns.
// A multiplier vector has an entry for each unknown of each link, so one for every pair of holders; both ends store it,
// with opposite signs. Every sum runs in the order of the patches, whichever ranks hold them.
import type { Communicator } from "@knotwork/parallel";
import type { Subdomain } from "./subdomains.js";

/** Uniform in [−1, 1], as a function of three whole numbers. */
export function noise(a: number, b = 0, c = 0): number {
  let bits = 0x9e3779b9;
  for (const word of [a, b, c, 0]) {
    bits = Math.imul(bits ^ word, 0x85ebca6b);
    bits ^= bits >>> 15;
  }
  return bits / 2 ** 31;
}

export class Interfaces {
  readonly communicator: Communicator;
  readonly subdomains: readonly Subdomain[];
  /** The lengths of this rank's shared and multiplier vectors. */
  readonly sharedSize: number;
  readonly multiplierSize: number;
  /** For each multiplier, the place of its unknown in a shared vector. */
  readonly sources: Int32Array;
  /** For each subdomain, where each of its links starts in a multiplier vector, and where the last ends. */
  readonly linkStarts: readonly (readonly number[])[];
  readonly #patchCount: number;
  /** For each multiplier the place of its other end: in the vector itself, or beyond it in what other ranks send. */
  readonly #partners: Int32Array;
  readonly #messages: { rank: number; places: Int32Array; send: Float64Array; receive: Float64Array }[] = [];
  readonly #ends: Float64Array;

  constructor(subdomains: readonly Subdomain[], patchCount: number, communicator: Communicator) {
    this.communicator = communicator;
    this.subdomains = subdomains;
    this.#patchCount = patchCount;
    this.sharedSize = subdomains.reduce((size, { shared }) => size + shared.length, 0);
    let size = 0;
    const runs = subdomains.map(({ patch, offset, links }) =>
      links.map((link) => {
        const pair = Math.min(patch, link.patch) * patchCount + Math.max(patch, link.patch);
        size += link.places.length;
        return { ...link, pair, offset, start: size - link.places.length };
      }),
    );
    let end = 0;
    this.linkStarts = runs.map((list) => {
      for (const { places } of list) end += places.length;
      return [...list.map(({ start }) => start), end];
    });
    this.multiplierSize = size;
    this.sources = new Int32Array(size);
    this.#partners = new Int32Array(size);

    // Both ranks list the links between them by pair, and the two ends of a link within a rank follow each other.
    const sorted = runs.flat().sort((a, b) => a.rank - b.rank || a.pair - b.pair);
    const outgoing = new Map<number, number[]>();
    for (const [k, { rank, pair, places, offset, start }] of sorted.entries()) {
      const isLocal = rank === communicator.rank;
      const twin = sorted[k - 1]?.pair === pair ? sorted[k - 1] : sorted[k + 1];
      if (!isLocal && !outgoing.has(rank)) outgoing.set(rank, []);
      for (let i = 0; i < places.length; i++) {
        this.sources[start + i] = offset + places[i];
        this.#partners[start + i] = isLocal ? twin.start + i : end++;
        if (!isLocal) outgoing.get(rank)?.push(start + i);
      }
    }
    this.#ends = new Float64Array(end);
    for (const [rank, places] of outgoing) {
      const receive = this.#ends.subarray(size, size + places.length);
      this.#messages.push({ rank, places: Int32Array.from(places), send: new Float64Array(places.length), receive });
      size += places.length;
    }
  }

  /** Puts each link's values of w, times `weights`, in `#ends`, followed by those that other ranks have at their ends. */
  #exchange(w: Float64Array, weights?: Float64Array): Float64Array {
    const [ends, sources] = [this.#ends, this.sources];
    for (let i = 0; i < sources.length; i++) ends[i] = weights ? weights[i] * w[sources[i]] : w[sources[i]];
    for (const { places, send } of this.#messages) for (let i = 0; i < places.length; i++) send[i] = ends[places[i]];
    this.communicator.exchange(this.#messages).wait();
    return ends;
  }

  /** For each multiplier, the value of the shared vector at the other end. */
  across(w: Float64Array): Float64Array {
    const ends = this.#exchange(w);
    const partners = this.#partners;
    const values = new Float64Array(partners.length);
    for (let i = 0; i < values.length; i++) values[i] = ends[partners[i]];
    return values;
  }

  /** jumps = B w; with the weights of a scaling, B_D w. */
  jump(w: Float64Array, jumps: Float64Array, weights?: Float64Array): void {
    const ends = this.#exchange(w, weights);
    const partners = this.#partners;
    for (let i = 0; i < partners.length; i++) jumps[i] = ends[i] - ends[partners[i]];
  }

  /** w = Bᵀ λ; with weights, B_Dᵀ λ. Needs no communication. */
  jumpTranspose(multipliers: Float64Array, w: Float64Array, weights?: Float64Array): void {
    const { sources } = this;
    w.fill(0);
    for (let i = 0; i < sources.length; i++) w[sources[i]] += weights ? weights[i] * multipliers[i] : multipliers[i];
  }

  /** Replaces each value of a shared vector by the sum over all holders. */
  sum(w: Float64Array): void {
    const ends = this.#exchange(w);
    const [sources, partners] = [this.sources, this.#partners];
    for (const [k, { patch, links, offset, isFirst }] of this.subdomains.entries()) {
      const starts = this.linkStarts[k];
      const middle = starts[links.filter((link) => link.patch < patch).length];
      const lower = new Float64Array(isFirst.length);
      for (let i = starts[0]; i < middle; i++) lower[sources[i] - offset] += ends[partners[i]];
      for (let i = 0; i < lower.length; i++) w[offset + i] += lower[i];
      for (let i = middle; i < starts[links.length]; i++) w[sources[i]] += ends[partners[i]];
    }
  }

  /** The sum over the subdomains of all ranks. */
  total(term: (subdomain: Subdomain, index: number) => number): number {
    const terms = new Float64Array(this.#patchCount);
    for (const [k, subdomain] of this.subdomains.entries()) terms[subdomain.patch] = term(subdomain, k);
    // Each entry has one rank's value and zeros, so this sum is exact.
    this.communicator.allReduce(terms);
    return terms.reduce((total, value) => total + value, 0);
  }

  /** Whether a condition holds on some rank. */
  anywhere(condition: boolean): boolean {
    const flag = Float64Array.of(Number(condition));
    this.communicator.allReduce(flag, "max");
    return flag[0] > 0;
  }

  multiplierDot(x: Float64Array, y: Float64Array): number {
    return this.total(({ links }, k) => {
      let sum = 0;
      for (let i = this.linkStarts[k][0], end = this.linkStarts[k][links.length]; i < end; i++) sum += x[i] * y[i];
      return sum / 2;
    });
  }

  /** For shared vectors on which all holders agree. */
  sharedDot(x: Float64Array, y: Float64Array): number {
    return this.total(({ offset, isFirst }) => {
      let sum = 0;
      for (let i = 0; i < isFirst.length; i++) if (isFirst[i]) sum += x[offset + i] * y[offset + i];
      return sum;
    });
  }

  /** Uniform in [−1, 1], and the same for any number of ranks. */
  randomMultipliers(): Float64Array {
    const values = this.subdomains.flatMap(({ patch, shared, links }) =>
      links.flatMap(({ patch: other, places }) => {
        const [low, high] = [Math.min(patch, other), Math.max(patch, other)];
        return Array.from(places, (place) => Math.sign(other - patch) * noise(shared[place], low, high));
      }),
    );
    return Float64Array.from(values);
  }
}
