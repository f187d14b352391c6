// Minimizes ∫∫ (γ ∂u/∂t + L u − f)² / γ with L u = −div(κ∇u). The weight 1/γ lets the mixed terms be integrated by parts:
//   ∫∫ γ u′v′ + L u L v / γ + κ∇u′·∇v + κ∇u·∇v′ − ∫∫_Γ u′ κ∇v·n = ∫∫ f (v′ + L v / γ).
// The last term on the left vanishes for the unknowns, but not for the Dirichlet data.
import {
  assemble,
  expressionOf,
  type Form,
  type FormOperator,
  partial,
  physicalDerivative,
  type Term,
  value,
} from "@knotwork/assembly";
import { divide, type Expression, fold, isConstant, multiply, negate, variable } from "@knotwork/expressions";
import { isCollapsed } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import { applyOperator, axpy, type LinearOperator, operatorFromFunction, type RowBandMatrix } from "@knotwork/linalg";
import type { CsrMatrix } from "@knotwork/sparse";
import { addLoad } from "./data/load.js";
import { partitionOf } from "./data/prescribed.js";
import { dependsOnTime } from "./data/separate.js";
import { snapshotsOf } from "./data/snapshots.js";
import { kroneckerSumMatrix } from "./kronecker-matrix.js";
import { addOuterProduct } from "./layers.js";
import { type HeatForms, type HeatProblem, heatForms } from "./problem.js";
import { type DiagonalizationOptions, symmetricDiagonalization } from "./solvers/diagonalization.js";
import {
  assembleSnapshots,
  eliminated,
  type HeatSystem,
  holding,
  lifting,
  modelBuilder,
  requireRoom,
} from "./system.js";
import { combineBands, testTable, timeMatrix, timeRule, trailingBlock } from "./time-matrices.js";

export interface LeastSquaresSystem extends HeatSystem {
  /** Fast diagonalization in space and time. The caller disposes of it. */
  preconditioner(options?: DiagonalizationOptions): LinearOperator;
  /** The whole matrix, with up to (2p + 1)ᵈ⁺¹ entries a row: for baselines and small problems. */
  toCsr(): CsrMatrix;
}

const advice = "Use the method galerkin";

function mayJump(formula: Expression): boolean {
  const steps = ["select", "less", "lessOrEqual", "equal", "sign", "floor", "trunc"];
  type Traits = { varies: boolean; jumps: boolean };
  return fold<Traits>([formula], (node, operands) => {
    const varies = node.kind === "variable" ? "xyz".includes(node.name) : operands.some((own) => own.varies);
    const isStep = node.kind === "operation" && steps.includes(node.operator);
    const switches = isStep && (node.operator === "select" ? operands[0].varies : varies);
    return { varies, jumps: switches || operands.some(({ jumps }) => jumps) };
  })[0].jumps;
}

/** The method is conforming only for solutions in H² that are prescribed on the whole boundary. */
function checkConformity({ space, dirichlet, stiffness, load }: HeatForms): void {
  const { patches, interfaces, outerSides } = space.domain;
  if (patches.length > 1 || interfaces.length > 0)
    throw new RangeError(`Least squares needs functions that are C1, so one patch without a seam. ${advice} or slabs.`);
  const collapsed = outerSides.find(({ side }) => isCollapsed(patches[0], side));
  if (collapsed)
    throw new RangeError(`Least squares needs a regular map, but ${describeSide(collapsed)} is collapsed. ${advice}.`);
  const free = outerSides.find(({ side }) => !dirichlet.some(({ sides }) => sides.some((own) => own.side === side)));
  if (free)
    throw new RangeError(
      `Least squares needs eliminated Dirichlet data on the whole boundary, and ${describeSide(free)} has none. ${advice}.`,
    );
  if (stiffness.length > 1 || load.length > 1)
    throw new RangeError(`Least squares takes no further forms or loads. ${advice}.`);
  if (stiffness[0].terms.some(({ coefficient }) => mayJump(expressionOf(coefficient))))
    throw new RangeError(`Least squares differentiates the diffusion, which must not jump in space. ${advice}.`);
}

/** L v = Σ coefficient · test, the second derivatives first. */
function operatorTerms(diffusion: readonly Required<Term>[]): { coefficient: Expression; test: Term["test"] }[] {
  const second = diffusion.map(({ coefficient, test, trial }) => ({
    coefficient: negate(expressionOf(coefficient)),
    test: partial([...test.axes, ...trial.axes]),
  }));
  const first = diffusion.map(({ coefficient, test, trial }) => ({
    coefficient: negate(physicalDerivative(coefficient, test.axes)),
    test: trial,
  }));
  return [...second, ...first].filter(({ coefficient }) => !isConstant(coefficient, 0));
}

function leastSquaresForms({
  space,
  stiffness: [diffusion],
  load: [source],
  capacity,
}: HeatForms): Record<"squared" | "flux" | "load", Form> {
  const entries = diffusion.terms as readonly Required<Term>[];
  const parts = operatorTerms(entries);
  const weighted = (a: Expression, b: Expression): Expression => divide(multiply(a, b), capacity.formula);
  const squares = parts.flatMap(({ coefficient, test }) =>
    parts.map((other) => ({ coefficient: weighted(coefficient, other.coefficient), test, trial: other.test })),
  );
  const fluxes = entries.map(({ coefficient, test, trial }) => ({
    coefficient: negate(multiply(expressionOf(coefficient), variable(`n${"xyz"[test.axes[0]]}`))),
    test: trial,
    trial: value(),
  }));
  const f = expressionOf(source.terms[0].coefficient);
  return {
    squared: [{ terms: squares, requirements: diffusion.requirements, continuity: 1 }],
    flux: [{ over: space.domain.outerSides, terms: fluxes }],
    load: [
      { ...source, terms: parts.map(({ coefficient, test }) => ({ coefficient: weighted(f, coefficient), test })) },
    ],
  };
}

/** Adds S times the last layer of x to that of y. */
function addAtEnd(matrix: FormOperator | undefined, x: Float64Array, y: Float64Array): void {
  if (matrix) axpy(1, applyOperator(matrix, x.subarray(x.length - matrix.rows)), y.subarray(y.length - matrix.rows));
}

/**
 * The symmetric, positive definite system K_t ⊗ M + M_t ⊗ J + W_t ⊗ K.
 * @see Montardini, Negri, Sangalli and Tani, Space-time least-squares isogeometric method and efficient solver for parabolic problems.
 */
export function leastSquaresSystem(problem: HeatProblem): LeastSquaresSystem {
  const forms = heatForms(problem);
  const { space, time } = forms;
  checkConformity(forms);
  const { squared, flux, load } = leastSquaresForms(forms);
  requireRoom(space, time.size, 14);
  const rule = timeRule(space, time);
  const matrix = (s: number, t: number, weights?: Float64Array) => timeMatrix(time, rule, s, t, weights);
  // With a constant κ the mixed terms leave only the final time.
  const isSteady = !dependsOnTime(forms.stiffness);
  const [masses, squares, mixed] = [forms.mass, squared, ...(isSteady ? [] : [forms.stiffness])].map((form) =>
    snapshotsOf(space, form, rule.points),
  );
  const snapshots = [...masses, ...squares, ...(mixed ?? [])];
  const factors = [
    ...masses.map(({ weights }) => matrix(1, 1, weights)),
    ...squares.map(({ weights }) => matrix(0, 0, weights)),
    ...(mixed ?? []).map(({ weights }) => combineBands([matrix(0, 1, weights), matrix(1, 0, weights)], [1, 1])),
  ];
  const partition = partitionOf(forms);
  const { unknowns } = partition;
  const addFluxOfData = (x: Float64Array, y: Float64Array): void => {
    const own = snapshotsOf(space, flux, rule.points);
    const [sum, share] = [assembleSnapshots(space, time, own, unknowns), new Float64Array(y.length)];
    sum.product()(
      own.map(({ weights }) => matrix(0, 1, weights)),
      x,
      share,
    );
    sum.dispose();
    axpy(1, share, y);
  };

  return holding((hold, dispose) => {
    const sum = hold(assembleSnapshots(space, time, snapshots, unknowns));
    const final = isSteady ? hold(assemble(space, forms.stiffness)) : undefined;
    const [product, finalOnUnknowns] = [sum.product(unknowns, 1), final?.restrict(unknowns)];
    const size = unknowns.length * (time.size - 1);
    const apply = (x: Float64Array, y: Float64Array): void => {
      product(factors, x, y);
      addAtEnd(finalOnUnknowns, x, y);
    };
    const applyWhole = (x: Float64Array, y: Float64Array): void => {
      sum.product()(factors, x, y);
      addAtEnd(final, x, y);
      addFluxOfData(x, y);
    };
    const addLoads = (target: Float64Array): void => {
      for (const [order, form] of [load, forms.load].entries())
        addLoad(space, form, { times: rule.points, table: testTable(time, rule, order) }, target);
    };
    const prescribed = lifting(forms, rule, partition, { form: masses[0].form, operator: sum.operators[0] });
    const model = modelBuilder(space, unknowns, [...masses, ...squares], masses.length, sum)(factors, 1);
    const lastLayer = new Float64Array(time.size - 1).fill(1, -1);
    const corner: RowBandMatrix = {
      rows: lastLayer.length,
      columns: lastLayer.length,
      width: 1,
      first: Int32Array.from(lastLayer.keys()),
      values: lastLayer,
    };
    return {
      operator: operatorFromFunction(size, size, apply, { applyTranspose: apply }),
      ...eliminated(forms, unknowns, prescribed, applyWhole, addLoads),
      model,
      preconditioner: ({ geometry = true } = {}) =>
        symmetricDiagonalization(model, geometry, (diagonal) => {
          if (finalOnUnknowns) addOuterProduct(lastLayer, finalOnUnknowns.diagonal(), diagonal);
        }),
      toCsr: () =>
        kroneckerSumMatrix([
          ...factors.map((factor, k) => ({
            time: trailingBlock(factor, 1),
            space: sum.operators[k].restrict(unknowns).toCsr(),
          })),
          ...(finalOnUnknowns ? [{ time: corner, space: finalOnUnknowns.toCsr() }] : []),
        ]),
      dispose,
    };
  });
}
