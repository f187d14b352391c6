// Formulas in the position and the time t, at many times. A pass is planned and compiled once, and serves several
// times in each run, which share the map and whatever else does not depend on t.
import {
  type Expression,
  evaluate,
  fold,
  fromFunction,
  multiply,
  operation,
  substitute,
  variable,
  variablesOf,
} from "@knotwork/expressions";
import { requireMemory } from "@knotwork/kernels";
import { type RowBandMatrix, SplineBasis, tensorSize } from "@knotwork/splines";
import { expressionOf, type Integral, value } from "../form/form.js";
import type { ParametricDerivative } from "../grid/parametric-form.js";
import { kindsOf, type Piece, piecesOf, pointCounts } from "../grid/piece.js";
import { CoefficientError, PieceSweep, type Port, runPasses } from "../grid/piece-sweep.js";
import { type FrameMap, frameMap, parseSplineVariable, splineVariable } from "../grid/pullback.js";
import { type DofMap, windowOf } from "../grid/window.js";
import { range, remembered } from "../memo.js";
import type { Space } from "../space/space.js";

export interface SeriesOptions {
  /**
   * What becomes of the terms: `load` sums their integrals against the test functions, `integrals` gives each
   * coefficient's integral, and `samples` its values at the Gauss points.
   */
  readonly result: "load" | "integrals" | "samples";
  /** Writes the listed coefficients of the field behind `quantities.field`, at one of the times. */
  readonly fieldAt?: (index: number, dofs: Int32Array, coefficients: Float64Array) => void;
  /** Gets the share of one patch or side in the result of one term, or in the load, at one of the times. */
  visit(index: number, values: Float64Array, share: DofMap & { readonly term: number }): void;
}

const timesInRun = 8;

/** Replaces the largest parts that depend on t alone by the variables `given0`, …. */
function hoistTime(formulas: readonly Expression[]): { hoisted: Expression[]; givens: Expression[] } {
  const givens: Expression[] = [];
  type Visited = { formula: Expression; inSpace: boolean };
  const cut = ({ formula, inSpace }: Visited): Expression => {
    if (inSpace || formula.kind === "constant") return formula;
    const known = givens.findIndex(({ key }) => key === formula.key);
    return variable(`given${known >= 0 ? known : givens.push(formula) - 1}`);
  };
  const visited = fold<Visited>(formulas, (node, operands) => {
    if (node.kind === "variable") return { formula: node, inSpace: node.name !== "t" };
    if (node.kind === "constant" || !operands.some(({ inSpace }) => inSpace)) return { formula: node, inSpace: false };
    const parts = operands.map(cut);
    const formula = node.kind === "callback" ? fromFunction(node.callback, parts) : operation(node.operator, ...parts);
    return { formula, inSpace: true };
  });
  return { hoisted: visited.map(cut), givens };
}

/** Its trial splines are the inputs of each time: the components of the field, and then constants for the givens. */
class SeriesSweep extends PieceSweep {
  readonly inputs: Map<number, Port> = new Map();
  readonly #components: number;
  readonly #inputCount: number;
  readonly constant: Omit<Port, "address">;

  constructor(space: Space, piece: Piece, tests: readonly ParametricDerivative[], inputCount: number) {
    const terms = tests.map((test) => ({ test, coefficient: expressionOf(1) }));
    super(space, piece, terms);
    this.#components = space.components.length;
    this.#inputCount = inputCount;
    const bases = space.meshes[piece[0].patch].map(({ start, end }) => new SplineBasis(0, [start, end]));
    const { lines, locals } = windowOf(bases, piece[0], 0);
    this.constant = { lines, dofs: locals };
  }

  override trialPort({ component: input }: Omit<ParametricDerivative, "orders">): Port {
    const component = input % this.#inputCount;
    return remembered(this.inputs, input, () =>
      component < this.#components
        ? this.port({ frame: 0, component })
        : { ...this.constant, address: this.workspace.allocate(1) },
    );
  }
}

/** The formulas in the splines of a frame, with its inputs numbered from `firstInput`. */
function pullBackFor(map: FrameMap, space: Space, formulas: readonly Expression[], firstInput: number): Expression[] {
  const input = (index: number, orders: readonly number[] = range(space.domain.dimension).fill(0)) =>
    splineVariable({ frame: 0, spline: `trial${firstInput + index}`, orders });
  const pulled = substitute(formulas, (name) =>
    name.startsWith("given") ? input(space.components.length + Number(name.slice(5))) : map.resolve(name),
  );
  return substitute(pulled, (name) => {
    const use = parseSplineVariable(name);
    return use?.spline.startsWith("field") ? input(Number(use.spline.slice(5)), use.orders) : undefined;
  });
}

function identity(size: number): RowBandMatrix {
  return {
    rows: size,
    columns: size,
    width: 1,
    first: Int32Array.from(range(size)),
    values: new Float64Array(size).fill(1),
  };
}

/** Works out a linear integral, over the domain or over sides, whose formulas may use `t`. A load tests component 0. */
export function sweepInTime(space: Space, integral: Integral, times: ArrayLike<number>, options: SeriesOptions): void {
  const { over = "domain", terms, requirements = [] } = integral;
  const { result, fieldAt, visit } = options;
  const formulas = [
    ...terms.map(({ coefficient }) => expressionOf(coefficient)),
    ...requirements.map((r) => r.positive),
  ];
  if (!fieldAt && variablesOf(...formulas).some((name) => name.startsWith("field")))
    throw new RangeError("A formula uses the field, but no coefficients were given.");
  const { hoisted, givens } = hoistTime(formulas);
  const givenValues = givens.map((given) => Float64Array.from(times, (t) => evaluate(given, { t })));
  const components = space.components.length;
  const inputCount = components + givens.length;
  const pulledBack = new Map<string, Expression[]>();

  for (const piece of times.length > 0 ? piecesOf(space, over) : []) {
    const [kind] = kindsOf(space, piece);
    const map = frameMap(kind, 0);
    const counts = pointCounts(piece);
    const slots = range(Math.min(times.length, result === "samples" && tensorSize(counts) > 2 ** 20 ? 1 : timesInRun));
    const expansions = terms.map(({ test }) => map.ofComponent(result === "load" ? test : value()));
    const tests = expansions.flat().map(({ orders }) => ({ frame: 0, component: 0, orders }));
    const sweep = new SeriesSweep(
      space,
      piece,
      slots.flatMap(() => tests),
      inputCount,
    );
    const window = result === "load" ? sweep.window({ frame: 0, component: 0 }) : sweep.constant;
    const tablesOf = (orders: readonly number[]) => window.lines.map((line, k) => line.tests(orders[k], 0));
    const plain = result === "samples" ? counts.map(identity) : tablesOf(counts.map(() => 0));
    const size = tensorSize(plain.map(({ rows }) => rows));
    const pulled = slots.map((slot) =>
      remembered(pulledBack, JSON.stringify([kind, slot]), () => pullBackFor(map, space, hoisted, slot * inputCount)),
    );
    const outputs = pulled.flatMap((own, slot) => {
      const integrands = expansions.map((parts, k) =>
        result === "load"
          ? parts.map(({ orders, factor }) => ({
              value: multiply(own[k], multiply(factor, map.measure)),
              tables: tablesOf(orders),
            }))
          : [{ value: multiply(own[k], result === "samples" ? 1 : map.measure), tables: plain }],
      );
      return (result === "load" ? [integrands.flat()] : integrands).map((parts, term) => ({
        slot,
        share: { dofs: window.dofs, scales: window.scales, term },
        target: sweep.workspace.allocate(size),
        terms: parts,
      }));
    });
    const checks = pulled.flatMap((own, slot) =>
      requirements.map(({ message }, k) => ({
        positive: own[terms.length + k],
        message: `${message} at t = #${slot}#`,
      })),
    );
    const pass = sweep.integrate(outputs, { requirements: checks });
    let start = 0;
    const indexOf = (slot: number): number => Math.min(start + slot, times.length - 1);
    try {
      requireMemory(sweep.workspace.bytes, "The integration");
      for (; start < times.length; start += slots.length) {
        for (const [input, port] of sweep.inputs) {
          const [index, given] = [indexOf(Math.floor(input / inputCount)), (input % inputCount) - components];
          const local = sweep.view(port);
          if (given >= 0) local[0] = givenValues[given][index];
          else fieldAt?.(index, port.dofs, local);
          const { scales } = port;
          if (scales) for (let i = 0; i < local.length; i++) local[i] *= scales[i];
        }
        runPasses([pass]);
        for (const { slot, share, target } of outputs)
          if (start + slot < times.length) visit(start + slot, sweep.workspace.view(target, size), share);
      }
    } catch (error) {
      if (!(error instanceof CoefficientError)) throw error;
      const shown = (_: string, slot: string) => String(Number(times[indexOf(Number(slot))].toPrecision(4)));
      throw new CoefficientError(error.message.replace(/#(\d+)#/, shown));
    } finally {
      sweep.workspace.dispose();
    }
  }
}
