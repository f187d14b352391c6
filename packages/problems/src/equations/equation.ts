import type { Form, Space, SpaceOptions } from "@knotwork/assembly";
import type { Expression } from "@knotwork/expressions";
import type { Domain } from "@knotwork/geometry";
import type { SplineBasis } from "@knotwork/splines";
import type { SidesWith } from "../boundary/entries.js";
import type { ReadFile } from "../geometry/load.js";
import type { OutputField } from "../outputs/output.js";
import type { Place } from "../place.js";
import type { ProbedField } from "../probes.js";
import type { ReportDetails } from "../report-details.js";
import type { Keys } from "../schema/collections.js";
import type { Schema } from "../schema/values.js";
import type { AimedSettings, LinearSolution, Settings } from "../solving/index.js";

/** The sections for which an equation may bring its own keys. */
export type OwnSections = { readonly [Name in "space" | "time" | "assembly" | "solver"]?: object };

/** The parts of a problem that an equation reads. */
export interface Statement<Own, Condition, Exact, Sections extends OwnSections = OwnSections> {
  readonly keys: Own;
  readonly sections: Sections;
  /** That of the whole problem. */
  readonly root: Place;
  readonly readFile: ReadFile | undefined;
  /** That of `equation`. */
  readonly place: Place;
  readonly domain: Domain;
  readonly exact: Exact | undefined;
  readonly boundary: readonly SidesWith<Condition>[];
  /** How many share the solve, and so its memory. */
  readonly ranks: number;
  /** The space that the problem asks for, with what the equation decides. */
  createSpace(own?: SpaceOptions): Space;
  warn(message: string): void;
}

export interface Solved extends LinearSolution {
  readonly unknowns: number;
  /** The basis in time, if it is not the discretization's. */
  readonly time?: SplineBasis;
  readonly eigenvalues?: readonly number[];
  readonly modes?: readonly Float64Array[];
  /** In place of the discretization's, where they depend on the result. */
  readonly fields?: readonly OutputField[];
  readonly probeFurther?: ProbedField["further"];
  /** What the report says for this equation alone. */
  readonly details?: ReportDetails;
  /** The norms of a difference of solutions, where they are not L² and H¹ over all components. */
  norms?(coefficients: Float64Array): Readonly<Record<string, number>>;
  /** Measures the error in each norm. Absent without `exact`. */
  errors?(warn: (message: string) => void): Readonly<Record<string, number>>;
}

/** An equation on a space. Nothing has been integrated yet. */
export interface Discretization {
  readonly space: Space;
  /**
   * For an equation that depends on time. The coefficients are then one layer of `space.size` for each of these functions,
   * formulas may use t, and probes, outputs and studies go by src/time.
   */
  readonly time?: SplineBasis;
  /** The bilinear form before boundary conditions. */
  readonly form: Form;
  /** Why `form` is not the whole system, if it is not. */
  readonly whyNoMatrix?: string | undefined;
  /** Where they are not those of `space`, as with several fields or with time. */
  readonly sizes?: { readonly dofs: number; readonly elements?: number };
  /** What a probe reports, one formula a component. */
  readonly probed: readonly Expression[];
  readonly fields: readonly OutputField[];
  /** Refuses a solve that cannot fit, if it needs more than one linear system does. */
  requireRoom?(settings: Settings): void;
  solve(settings: AimedSettings): Solved;
}

/** One value of `equation.type`. Its schemas are functions, so that only those of the problem at hand are built. */
export interface Equation<
  Own extends object = object,
  Condition extends object = object,
  Exact = unknown,
  Sections extends OwnSections = OwnSections,
> {
  readonly type: string;
  /** What `knotwork init` writes. */
  readonly template: string;
  /** The keys beside `type`. */
  keys(): Keys<Own>;
  /** The keys of a boundary entry beside `on`. */
  conditions(): Keys<Condition>;
  exact(): Schema<Exact>;
  /** In place of the usual schemas of these sections. */
  sections?(): Partial<Keys<Sections>>;
  /** The components that a boundary entry binds. Refuses keys that do not go together. */
  componentsOf(condition: Condition, place: Place): readonly number[];
  discretize(statement: Statement<Own, Condition, Exact, Sections>): Discretization;
}
