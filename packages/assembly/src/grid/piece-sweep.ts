import { type Expression, variablesOf } from "@knotwork/expressions";
import { sideIsUpper } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import { type Address, Program, requireMemory, Workspace } from "@knotwork/kernels";
import { SplineBasis } from "@knotwork/splines";
import type { Requirement } from "../form/form.js";
import { remembered, storeByOwner } from "../memo.js";
import { gatherValues } from "../space/index-box.js";
import { checkCoefficients, type Space } from "../space/space.js";
import type { SweepInput } from "../sweep/evaluation.js";
import { type Formulas, type LayerConsumer, type Pass, type Stored, Sweep, type SweepOutput } from "../sweep/sweep.js";
import type { Line } from "./line.js";
import type { ParametricDerivative, ParametricTerm } from "./parametric-form.js";
import { type Frame, type Piece, pointCounts } from "./piece.js";
import { parseSplineVariable, type SplineVariable, type Uniform, uniformName } from "./pullback.js";
import { type ComponentWindow, componentWindow, gather, windowOf } from "./window.js";

/** A coefficient or the geometry fails a requirement at a quadrature point. */
export class CoefficientError extends RangeError {
  override readonly name = "CoefficientError";
}

/** A pass whose `verify`, called after a run, throws if a requirement failed. */
export interface CheckedPass {
  readonly program: Program;
  verify(): void;
}

/** Values for a window's B-splines, in a workspace. */
export interface Port extends ComponentWindow {
  readonly address: Address;
}

export interface PassOptions {
  readonly requirements?: readonly Requirement[];
  readonly stored?: Stored;
}

const helperBases = storeByOwner<SplineBasis>();

/** A patch's parameter, or the length of its elements, in one direction: a spline that is constant in the others. */
function meshSpline(
  meshes: readonly SplineBasis[],
  direction: number,
  isParameter: boolean,
): { bases: SplineBasis[]; values: Float64Array } {
  const bases = meshes.map((mesh, k) => {
    const [degree, breakpoints] =
      k === direction && !isParameter ? [0, mesh.breakpoints] : [Number(k === direction), [mesh.start, mesh.end]];
    return helperBases(mesh, `${degree} ${breakpoints.length}`, () => SplineBasis.fromBreakpoints(degree, breakpoints));
  });
  const { breakpoints } = bases[direction];
  return { bases, values: isParameter ? breakpoints : breakpoints.subarray(1).map((u, e) => u - breakpoints[e]) };
}

/** The orientation of a frame: the patch's, changed if the piece takes its directions in an odd order. */
function orientationOf(space: Space, { patch, directions }: Frame): number {
  const swaps = directions.reduce((count, a, k) => count + directions.slice(k).filter((b) => b < a).length, 0);
  return space.domain.patches[patch].orientation * (-1) ** swaps;
}

/** A sweep over one piece of a space, in a workspace of its own. It binds the variables of pulled-back formulas to splines. */
export class PieceSweep {
  readonly workspace: Workspace = new Workspace();
  readonly piece: Piece;
  readonly #space: Space;
  readonly #sweep: Sweep;
  readonly #terms: readonly ParametricTerm[];
  readonly #field: Float64Array | undefined;
  readonly #windows = new Map<string, ComponentWindow>();
  readonly #trialPorts = new Map<string, Port>();

  /**
   * @param terms - Those whose test and trial functions will be used.
   * @param field - The coefficients behind `quantities.field`.
   */
  constructor(space: Space, piece: Piece, terms: readonly ParametricTerm[], field?: Float64Array) {
    if (field) checkCoefficients(space, field);
    this.#space = space;
    this.piece = piece;
    this.#terms = terms;
    this.#field = field;
    this.#sweep = new Sweep(
      this.workspace,
      pointCounts(piece),
      Math.max(terms.length, space.domain.dimension ** 2) + 4,
    );
  }

  /** A sweep over the same piece, in a new workspace. */
  another(): PieceSweep {
    return new PieceSweep(this.#space, this.piece, this.#terms, this.#field);
  }

  /** Where the trial functions' coefficients are read, for formulas that use the splines `trial0`, …. */
  get trialPorts(): Port[] {
    return [...this.#trialPorts.values()];
  }

  /** The functions of one component on one frame. */
  window({ frame, component }: Omit<ParametricDerivative, "orders">): ComponentWindow {
    return remembered(this.#windows, `${frame} ${component}`, () => {
      const used = this.#terms
        .flatMap(({ test, trial = test }) => [test, trial])
        .filter((use) => use.frame === frame && use.component === component);
      const normalOrder = Math.max(0, ...used.map(({ orders }) => orders.at(-1) as number));
      return componentWindow(this.#space, this.piece[frame], component, normalOrder);
    });
  }

  /** New room for one value for each function of a window. */
  port(derivative: Omit<ParametricDerivative, "orders">): Port {
    const window = this.window(derivative);
    return { ...window, address: this.workspace.allocate(window.dofs.length) };
  }

  trialPort(derivative: Omit<ParametricDerivative, "orders">): Port {
    return remembered(this.#trialPorts, `${derivative.frame} ${derivative.component}`, () => this.port(derivative));
  }

  view({ address, dofs }: Port): Float64Array {
    return this.workspace.view(address, dofs.length);
  }

  store(values: readonly Expression[], options: PassOptions = {}): CheckedPass & { stored: Stored } {
    const pass = this.#sweep.store(
      this.#bind(values, options),
      values.map((_, k) => `stored${k}`),
      values,
    );
    return { ...this.#checked(pass, options), stored: pass.stored };
  }

  integrate(outputs: readonly SweepOutput[], options: PassOptions = {}): CheckedPass {
    const values = outputs.flatMap(({ terms }) => terms.map(({ value }) => value));
    return this.#checked(this.#sweep.integrate(this.#bind(values, options), outputs), options);
  }

  stream(
    values: readonly Expression[],
    borders: readonly number[],
    consume: LayerConsumer,
    options: PassOptions = {},
  ): CheckedPass {
    return this.#checked(this.#sweep.stream(this.#bind(values, options), values, borders, consume), options);
  }

  read(stored: Stored): Float64Array[] {
    return this.#sweep.read(stored);
  }

  #bind(values: readonly Expression[], { requirements = [], stored }: PassOptions): Formulas {
    const checks = requirements.map(({ positive }) => positive);
    const splines = new Map<string, (SplineVariable & { name: string })[]>();
    for (const name of variablesOf(...values, ...checks).sort()) {
      const use = parseSplineVariable(name);
      if (use) remembered(splines, `${use.frame} ${use.spline}`, () => []).push({ ...use, name });
    }
    const inputs = [...splines.values()].flatMap((uses): SweepInput[] => {
      const { lines, address } = this.#spline(uses[0], Math.max(...uses.map(({ orders }) => orders.at(-1) as number)));
      return uses.map(({ name, orders }) => ({
        name,
        coefficients: address,
        tables: lines.map((line, k) => line.values(orders[k])),
      }));
    });
    const uniforms = this.piece.flatMap((frame, index) => {
      const own: Record<Uniform, number> = {
        patch: this.#space.domain.origins[frame.patch],
        degree: Math.max(...this.#space.meshes[frame.patch].map(({ degree }) => degree)),
        orientation: orientationOf(this.#space, frame),
        outwards: sideIsUpper(frame.side ?? 2) ? 1 : -1,
      };
      return Object.entries(own).map(([name, value]): [string, number] => [uniformName(index, name as Uniform), value]);
    });
    return { inputs, uniforms: new Map(uniforms), stored, checks };
  }

  #spline({ frame: index, spline }: SplineVariable, normalOrder: number): { lines: readonly Line[]; address: Address } {
    const space = this.#space;
    const frame = this.piece[index];
    const [, kind, digits] = /^(\D+)(\d*)$/.exec(spline) as string[];
    const number = Number(digits);
    if (kind === "trial") return this.trialPort({ frame: index, component: number });
    if (kind === "field") {
      if (!this.#field) throw new RangeError("A formula uses the field, but no coefficients were given.");
      const window = componentWindow(space, frame, number, normalOrder);
      const values = new Float64Array(window.dofs.length);
      gather(window, this.#field, values);
      return { lines: window.lines, address: this.workspace.constant(values) };
    }
    const patch = space.domain.patches[frame.patch];
    const { bases, values } =
      kind === "map" || kind === "weight"
        ? { bases: patch.bases, values: patch.homogeneous().at(kind === "map" ? number : -1) as Float64Array }
        : meshSpline(
            space.meshes[frame.patch],
            kind === "normalLength" ? (frame.directions.at(-1) as number) : number,
            kind === "parameter",
          );
    const { lines, locals } = windowOf(bases, frame, normalOrder);
    return { lines, address: this.workspace.constant(gatherValues(values, locals)) };
  }

  #checked({ program, failure }: Pass, { requirements = [] }: PassOptions): CheckedPass {
    const verify = (): void => {
      const failed = requirements.length > 0 ? failure() : undefined;
      if (!failed) return;
      const [{ patch, side, directions, axes }] = this.piece;
      const parameters = directions.map(
        (_, direction) => axes[directions.indexOf(direction)].points[failed.point[directions.indexOf(direction)]],
      );
      const point = Array.from(this.#space.domain.patches[patch].evaluate(parameters), (x) => Number(x.toPrecision(4)));
      const origin = this.#space.domain.origins[patch];
      const place = side === undefined ? `in patch ${origin}` : `on ${describeSide({ patch: origin, side })}`;
      throw new CoefficientError(`${requirements[failed.check].message} at the point (${point.join(", ")}) ${place}.`);
    };
    return { program, verify };
  }
}

/** Runs passes of different pieces on all threads, and throws for the first that fails a requirement. */
export function runPasses(passes: readonly CheckedPass[]): void {
  Program.together(passes.map(({ program }) => program)).run();
  for (const pass of passes) pass.verify();
}

/** A planned pass, and what to do with its result. */
export interface Job {
  readonly sweep: PieceSweep;
  readonly pass: CheckedPass;
  collect(): void;
}

/** So many bytes of jobs are held at once. Their memory then serves the next, which costs less than fresh pages. */
const bytesAtOnce = 2 ** 24;

/** Runs jobs that are needed once, and returns their memory. */
export function runJobs(jobs: Iterable<Job>): void {
  let waiting: Job[] = [];
  let bytes = 0;
  const flush = (): void => {
    try {
      requireMemory(bytes, "The integration");
      runPasses(waiting.map(({ pass }) => pass));
      for (const job of waiting) job.collect();
    } finally {
      for (const { sweep } of waiting) sweep.workspace.dispose();
      [waiting, bytes] = [[], 0];
    }
  };
  for (const job of jobs) {
    waiting.push(job);
    bytes += job.sweep.workspace.bytes;
    if (bytes >= bytesAtOnce) flush();
  }
  flush();
}
