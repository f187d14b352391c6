import type { Communicator } from "@knotwork/parallel";

/** Keeps what one solve has made, to return its memory at the end. */
export class Owner {
  readonly #parts: { dispose?(): void }[] = [];

  own<Part extends { dispose?(): void }>(part: Part): Part {
    this.#parts.push(part);
    return part;
  }

  dispose(): void {
    for (const part of this.#parts.splice(0).reverse()) part.dispose?.();
  }
}

/** Makes the value when it is first asked for. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

/** This rank's run of the numbers below `count`. */
export function shareOf({ rank, size }: Communicator, count: number): number[] {
  const [from, to] = [rank, rank + 1].map((r) => Math.floor((r * count) / size));
  return Array.from({ length: to - from }, (_, k) => from + k);
}

export function sumOverRanks(communicator: Communicator, value: number): number {
  const total = Float64Array.of(value);
  communicator.allReduce(total);
  return total[0];
}
