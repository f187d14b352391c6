import type { ControlSystem } from "@knotwork/control";
import type { MeasurementOptions } from "@knotwork/io";
import { byMethod } from "../../methods.js";
import { type Keys, list, mapping, oneOrMore, union } from "../../schema/collections.js";
import { type Datum, datum, type Formula, formula, type Scope, vector } from "../../schema/formula.js";
import {
  choice,
  integer,
  type Located,
  located,
  positive,
  real,
  refine,
  type Schema,
  text,
  unavailable,
} from "../../schema/values.js";
import { type MultigridSettings, multigridKeys } from "../../solving/multigrid.js";
import { type TimeKeys, timeKeys } from "../../time/keys.js";

export interface MeasurementKeys extends Pick<MeasurementOptions, "decimal" | "columns"> {
  readonly file: string;
}

interface ObservationKeys {
  readonly region?: Formula;
  readonly intervals?: readonly Located<readonly number[]>[];
  readonly instants?: readonly Located<number>[];
}

/** Of both equations; each leaves some out. */
export interface ControlKeys {
  readonly regularization?: number;
  readonly diffusion?: number;
  readonly velocity?: Located<Formula | Formula[]>;
  readonly reaction?: Formula;
  readonly source?: Datum;
  readonly initial?: Datum;
  readonly desired?: Datum;
  readonly observation?: ObservationKeys;
  readonly measurements?: MeasurementKeys;
  readonly controlSpace?: "standard" | "smooth";
}

export interface ControlCondition {
  readonly dirichlet?: Datum;
  readonly neumann?: never;
  readonly robin?: never;
}

export interface ControlSolver
  extends Pick<MultigridSettings, "smoother" | "cycle" | "steps" | "levels" | "core" | "overlap"> {
  /** Unless it is `direct`, it names what inverts the block of the state. */
  readonly method?: "auto" | "direct" | "cholesky" | "fast-diagonalization" | "multigrid";
  readonly system?: Exclude<ControlSystem, "direct">;
  readonly mass?: "exact" | "kronecker";
  readonly tolerance?: number;
  readonly maxIterations?: number;
}

export interface ControlSections {
  readonly time?: TimeKeys;
  readonly assembly?: { readonly method?: "auto" | "gauss" };
  readonly solver?: ControlSolver;
}

function measurementSchema(): Schema<MeasurementKeys> {
  const [file, name] = [text("the name of a CSV file"), text("the name of a column")];
  const columns = mapping<NonNullable<MeasurementKeys["columns"]>>({
    x: name,
    y: name,
    z: name,
    t: name,
    value: name,
    weight: name,
  });
  return union(
    refine(file, (path): MeasurementKeys => ({ file: path })),
    mapping<MeasurementKeys>({ file, decimal: choice(["point", "comma"]), columns }, ["file"]),
  );
}

export function controlKeys({ inTime }: Scope): Keys<ControlKeys> {
  const stationary = <T>(schema: Schema<T>) =>
    inTime ? unavailable("parabolic-control has only diffusion; control has this key") : schema;
  const parabolic = <T>(schema: Schema<T>) =>
    inTime ? schema : unavailable("control does not depend on time; use parabolic-control");
  const observation = mapping<ObservationKeys>({
    region: formula({ inTime }),
    intervals: parabolic(
      list(located(list(real(), "an interval such as [0, 0.5]", 2, 2)), "a list of intervals such as [[0, 0.5]]"),
    ),
    instants: parabolic(oneOrMore(located(real()))),
  });
  return {
    regularization: positive(),
    diffusion: positive(),
    velocity: stationary(vector()),
    reaction: stationary(formula()),
    source: datum({ inTime }),
    initial: parabolic(datum({ inTime })),
    desired: datum({ inTime }),
    observation: union(
      refine(formula({ inTime }), (region): ObservationKeys => ({ region })),
      observation,
    ),
    measurements: measurementSchema(),
    controlSpace: choice(["standard", "smooth"]),
  };
}

export function controlConditions({ inTime }: Scope): Keys<ControlCondition> {
  const natural = unavailable("the state equation is kept in strong form, which has only dirichlet conditions");
  return { dirichlet: datum({ inTime, onBoundary: true }), neumann: natural, robin: natural };
}

export function controlSections({ inTime }: Scope): Keys<ControlSections> {
  const tolerance = positive(1);
  const iterative = {
    tolerance,
    maxIterations: integer(1, 1e9),
    system: choice(["reduced", "3x3", "2x2"]),
    mass: choice(["exact", "kronecker"]),
  };
  const { levels, core, overlap } = multigridKeys().multigrid;
  const smoother = choice(["macro-gauss-seidel", "gauss-seidel"]);
  return {
    time: inTime ? mapping(timeKeys()) : unavailable("control does not depend on time; use parabolic-control"),
    assembly: byMethod<NonNullable<ControlSections["assembly"]>>({ auto: {}, gauss: {} }),
    solver: byMethod<ControlSolver>({
      auto: iterative,
      direct: { tolerance, maxIterations: iterative.maxIterations },
      [inTime ? "fast-diagonalization" : "cholesky"]: iterative,
      multigrid: { ...iterative, smoother, cycle: choice(["v", "w"]), steps: integer(1, 100), levels, core, overlap },
    }),
  };
}
