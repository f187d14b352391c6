import type { Space } from "@knotwork/assembly";
import type { Expression } from "@knotwork/expressions";
import type { SplineBasis } from "@knotwork/splines";
import type { Place } from "../place.js";
import type { Located, Schema } from "../schema/values.js";
import type { Solution } from "../solve.js";
import type { Times } from "../time/keys.js";

export interface OutputFile {
  /** As the problem gives it, so relative to the problem file. */
  readonly path: string;
  /** The content, which is computed only as it is iterated. */
  readonly chunks: Iterable<Uint8Array>;
}

/** Something to show of a solution. */
export interface OutputField {
  readonly name: string;
  /** One a component, in terms of `quantities.field`. */
  readonly formulas: readonly Expression[];
  /** It holds derivatives of the solution, which have no value where the map is singular. */
  readonly differentiated?: boolean;
  /** The components of the space that it consists of, if it is a spline itself. */
  readonly components?: readonly number[];
  /** In place of those of the solution, as for a mode. Such a field is not `differentiated`. */
  readonly coefficients?: Float64Array;
  /** The basis in time of those coefficients, if it is not that of the solution. */
  readonly time?: SplineBasis;
}

export interface Shown {
  readonly coefficients: Float64Array;
  readonly fields: readonly OutputField[];
  /** If the equation depends on time, this is the final state, and `at` gives any other. */
  readonly at?: (t: number) => Shown;
}

/** What else the outputs may refer to. */
export interface OutputContext {
  /** The mesh in time, if the equation depends on time. */
  readonly time: SplineBasis | undefined;
  readonly times: Times | undefined;
  readonly probes: readonly Located<readonly number[]>[];
}

/** A file that will be written. It is known before the solve, so that its path can be checked first. */
export interface PlannedFile {
  readonly path: string;
  readonly place: Place;
  /** If it needs less than the whole domain: one patch, only probes, or nothing, as an index. */
  readonly shows?: number | "probes" | "nothing";
  /** The one time that it shows, if so. */
  readonly at?: number;
  content(shown: Shown, solution: Omit<Solution, "outputs">): Iterable<Uint8Array>;
}

/** One key of `output`. */
export interface Output<Keys = unknown> {
  schema(): Schema<Keys>;
  /** Refuses what cannot be written. A file that refers to others comes after them. */
  plan(keys: Keys, space: Space, samples: number | undefined, context: OutputContext): PlannedFile[];
}
