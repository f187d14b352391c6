import type { LinearOperator } from "./operator.js";

/** Holds operators, and returns their memory together. */
export class Owner {
  readonly #held: { dispose?(): void }[] = [];

  own<T extends { dispose?(): void }>(resource: T): T {
    this.#held.push(resource);
    return resource;
  }

  dispose(): void {
    for (const resource of this.#held.splice(0).reverse()) resource.dispose?.();
  }

  /** Disposes of everything if `build` throws. */
  guard<T>(build: () => T): T {
    try {
      return build();
    } catch (error) {
      this.dispose();
      throw error;
    }
  }
}

/** An operator that disposes of those that it is made of. */
export function owning(
  operator: LinearOperator,
  parts: readonly LinearOperator[],
): LinearOperator & { dispose(): void } {
  const dispose = (): void => {
    for (const part of parts) part.dispose?.();
  };
  return { rows: operator.rows, columns: operator.columns, apply: (x, y) => operator.apply(x, y), dispose };
}
