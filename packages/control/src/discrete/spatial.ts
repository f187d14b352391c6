// The factors in space. φ stands for the functions of the state, ψ for those of the control, 𝓛 for the operator in space.
import {
  assemble,
  type Derivative,
  expressionOf,
  type Form,
  type FormOperator,
  mixedSpace,
  partial,
  type Requirement,
  requireFinite,
  type Space,
  type Term,
  value,
} from "@knotwork/assembly";
import { spaceWithBases } from "@knotwork/assembly/internal";
import { constant, type Expression, multiply, type Operand } from "@knotwork/expressions";
import { applyOperator, dot, type LinearOperator, productOperator, randomVector } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import { innerContinuities, SplineBasis } from "@knotwork/splines";
import type { ControlProblem } from "../problem.js";
import { lazy } from "../resources.js";
import { type ControlMass, controlMass } from "./control-mass.js";
import { basesOf, GaussGrid } from "./gauss-grid.js";

/** Σ coefficient · derivative. */
type Differential = readonly { readonly coefficient: Expression; readonly derivative: Derivative }[];

export const identity: Differential = [{ coefficient: constant(1), derivative: value() }];

/** The splines of the same degree and mesh that hold the derivatives up to this order. */
export function lessSmooth(basis: SplineBasis, order: number): SplineBasis {
  const continuities = Array.from(innerContinuities(basis), (continuity) => continuity - order);
  return SplineBasis.fromBreakpoints(basis.degree, basis.breakpoints, continuities);
}

export const controlSpaceOf = (state: Space, isSmooth: boolean): Space =>
  spaceWithBases(state, () => [basesOf(state).map((basis) => lessSmooth(basis, isSmooth ? 0 : 2))]);

/** factor · tests · trials, in the components `row` and `column`. */
export function productTerms(
  tests: Differential,
  trials: Differential,
  [row, column]: readonly [number, number] = [0, 0],
  factor: Operand = 1,
): Term[] {
  return tests.flatMap((test) =>
    trials.map((trial) => ({
      coefficient: multiply(factor, multiply(test.coefficient, trial.coefficient)),
      test: { ...test.derivative, component: row },
      trial: { ...trial.derivative, component: column },
    })),
  );
}

/** 𝓛, and what its coefficients must satisfy. */
export function operatorOf({
  space,
  diffusion = 1,
  velocity,
  reaction,
}: ControlProblem): [Differential, Requirement[]] {
  const { dimension } = space.domain;
  if (velocity && velocity.length !== dimension)
    throw new RangeError(
      `The velocity has ${velocity.length} component(s), but the geometry has ${dimension} dimension(s).`,
    );
  const lower = [
    ...(velocity ?? []).map((entry, k) => ({ entry, derivative: partial(k), name: "the velocity" })),
    ...(reaction === undefined ? [] : [{ entry: reaction, derivative: value(), name: "the reaction" }]),
  ];
  return [
    [
      ...basesOf(space).map((_, k) => ({ coefficient: constant(-diffusion), derivative: partial([k, k]) })),
      ...lower.map(({ entry, derivative }) => ({ coefficient: expressionOf(entry), derivative })),
    ],
    lower.map(({ entry, name }) => requireFinite(entry, name)),
  ];
}

/** A matrix and its transpose, each assembled when first needed. */
export interface Coupling {
  matrix(): FormOperator;
  transpose(): FormOperator;
}

export interface Spatial {
  readonly state: Space;
  readonly control: Space;
  readonly grid: GaussGrid;
  readonly controlMass: ControlMass;
  /** (φ, φ). */
  mass(): FormOperator;
  /** factor · (𝓛φ, 𝓛φ). */
  squareForm(factor: number): Form;
  /** B = (𝓛φ, 𝓛φ). */
  square(): FormOperator;
  /** G = (φ, 𝓛φ). */
  readonly galerkin: Coupling;
  /** R = (ψ, φ). */
  readonly embedding: Coupling;
  /** K = (ψ, 𝓛φ). */
  readonly equation: Coupling;
  /** KᵀM⁻¹K, with M = (ψ, ψ). */
  projectedSquare(): LinearOperator;
}

export function spatialFactors(problem: ControlProblem, smoothControl: boolean, owner: Owner): Spatial {
  const state = problem.space;
  const control = controlSpaceOf(state, smoothControl);
  const both = mixedSpace([state, control], { quadraturePoints: state.quadraturePoints });
  const [operator, requirements] = operatorOf(problem);
  const formOf = (...factors: Parameters<typeof productTerms>): Form => [
    { terms: productTerms(...factors), requirements },
  ];
  const onState = (tests: Differential, trials: Differential) =>
    lazy(() => owner.own(assemble(state, formOf(tests, trials))));
  const functionsOf = (component: number): Int32Array =>
    new Int32Array(both.components[component].size).map((_, i) => both.offsets[component] + i);
  const block = (tests: Differential, trials: Differential, row: number) =>
    lazy(() =>
      owner.own(assemble(both, formOf(tests, trials, [row, 1 - row]))).restrict(functionsOf(row), functionsOf(1 - row)),
    );
  const toControl = (trials: Differential): Coupling => ({
    matrix: block(identity, trials, 1),
    transpose: block(trials, identity, 0),
  });

  const grid = new GaussGrid(state, owner);
  const mass = controlMass(control, grid, owner);
  const [square, equation] = [onState(operator, operator), toControl(operator)];
  // B − KᵀM⁻¹K is semidefinite, so a random vector shows whether it vanishes: on a box, and at degree 2 on any patch.
  const projectedSquare = lazy(() => {
    const probe = randomVector(state.size);
    const image = applyOperator(equation.matrix(), probe);
    const ratio = dot(image, applyOperator(mass.inverse(), image)) / dot(probe, applyOperator(square(), probe));
    if (Math.abs(ratio - 1) < 1e-13) return square();
    return productOperator([equation.transpose(), mass.inverse(), equation.matrix()]);
  });
  return {
    state,
    control,
    grid,
    controlMass: mass,
    mass: onState(identity, identity),
    squareForm: (factor) => formOf(operator, operator, [0, 0], factor),
    square,
    galerkin: { matrix: onState(identity, operator), transpose: onState(operator, identity) },
    embedding: toControl(identity),
    equation,
    projectedSquare,
  };
}
