import type { Coefficient, Form, FormOperator, Space } from "@knotwork/assembly";
import type { PatchSide } from "@knotwork/geometry";
import type { LinearOperator, SolveOptions, SolveResult } from "@knotwork/linalg";
import type { Communicator } from "@knotwork/parallel";

/** Values of the state at single points. The misfit is ½ Σ weight · (state − value)². */
export interface Measurements {
  /** The coordinates of one point after those of another. */
  readonly points: ArrayLike<number>;
  /** For a parabolic problem. */
  readonly times?: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** 1 by default. */
  readonly weights?: ArrayLike<number>;
  /** Where each was read, for messages. */
  readonly origin?: { readonly file: string; readonly lines: ArrayLike<number> };
}

/** What the two problems share. Their formulas may use t where the problem has time, except for `region`. */
export interface TrackingProblem {
  /** Of the state: C¹ B-splines on one patch. */
  readonly space: Space;
  /** α > 0, the weight of ½‖control‖² in the cost. */
  readonly regularization: number;
  /** A positive number; 1 by default. */
  readonly diffusion?: number;
  readonly source?: Coefficient;
  /** The state is 0 on the sides that are left out. */
  readonly dirichlet?: readonly { readonly sides: readonly PatchSide[]; readonly value: Coefficient }[];
  /** The desired state; 0 by default. */
  readonly desired?: Coefficient;
  /** The state is observed where this is not 0; by default everywhere. */
  readonly region?: Coefficient;
  /** In place of `desired` and all that says where it is observed. */
  readonly measurements?: Measurements;
}

/** Minimize ½‖u − desired‖² on the region + (α/2)‖q‖², where −diffusion Δu + velocity·∇u + reaction u = source − q. */
export interface ControlProblem extends TrackingProblem {
  readonly velocity?: readonly Coefficient[];
  readonly reaction?: Coefficient;
}

/** The same cost over (0, end) × Ω, where ∂u/∂t − diffusion Δu = source − q. */
export interface ParabolicControlProblem extends TrackingProblem {
  /** By default the end is 1, the degree the highest in space, and there are 8 elements. */
  readonly time?: { readonly end?: number; readonly degree?: number; readonly subdivisions?: number };
  /** 0 by default. */
  readonly initial?: Coefficient;
  /** The times of observation. With neither these nor `instants`, all. */
  readonly intervals?: readonly (readonly [from: number, to: number])[];
  /** Observe at the Gauss points of time that lie in the intervals, as the paper does, rather than cut the elements. */
  readonly sampleIntervals?: boolean;
  /** Snapshots. Each adds ½‖u(t) − desired(t)‖² on the region to the cost. */
  readonly instants?: readonly number[];
}

/**
 * Builds a symmetric, positive definite approximate inverse of c u + α 𝓛*𝓛u in space, which is of fourth order.
 * `operator` is that of the form, restricted to `unknowns`. It is lent for as long as the inverse lives.
 */
export type SpatialSolver = (
  space: Space,
  form: Form,
  restricted: { readonly operator: FormOperator; readonly unknowns: Int32Array },
) => LinearOperator;

/**
 * `reduced`: CG on the state alone. `3x3`: MINRES on state, control and multiplier. `2x2`: MINRES without the control.
 * `direct`: sparse LU of the assembled 2 × 2 system.
 */
export type ControlSystem = "reduced" | "3x3" | "2x2" | "direct";

export interface ControlOptions extends Pick<SolveOptions, "maxIterations" | "onIteration"> {
  /** `reduced` by default. */
  readonly system?: ControlSystem;
  /**
   * Bounds the relative Euclidean residual; the iteration goes on until the state is settled to 100 times this.
   * The default, 1e-8, gives way with a warning where rounding forbids it.
   */
  readonly tolerance?: number;
  /** For the preconditioner of the state, such as a multigrid cycle. By default sparse Cholesky. */
  readonly spatialSolver?: SpatialSolver;
  /** How MINRES preconditions the mass blocks: `exact` (the default), or by one Kronecker product. */
  readonly mass?: "exact" | "kronecker";
  /** `smooth` gives the control the state's own splines, which loses the bound on the condition number. */
  readonly controlSpace?: "standard" | "smooth";
  /**
   * For the papers' measurements of the solver, which stop on the drop of the residual alone. `random-start` starts from a
   * seeded random vector. `random-load` takes one as the right-hand side, for `condition`; the fields then mean nothing.
   */
  readonly experiment?: "random-start" | "random-load";
}

export interface ParabolicControlOptions extends ControlOptions {
  /** How many ranks to start on worker threads. By default all threads, if the problem is large enough to pay for them. */
  readonly threads?: number;
  /** The module from which they start, if there is a plug-in or the package is bundled. */
  readonly rankModule?: URL | string;
  /** For a caller that is one rank among others, all of which make the same call. Several need the system `reduced`. */
  readonly communicator?: Communicator;
  /**
   * With a communicator, false leaves each rank the result on its own interval of time, in that interval's bases,
   * so that none ever holds a whole vector. By default each gets the whole result.
   */
  readonly gather?: boolean;
}

export interface Cost {
  readonly total: number;
  readonly misfit: number;
  /** (α/2)‖control‖². */
  readonly regularization: number;
}

/** Coefficients: of the state in the problem's space, and of the other two in `controlSpace`. */
export interface ControlFields {
  readonly state: Float64Array;
  readonly control: Float64Array;
  /** −α · control, in a new array. */
  readonly multiplier: Float64Array;
}

export interface ControlResult extends ControlFields, Omit<SolveResult, "solution"> {
  readonly controlSpace: Space;
  readonly cost: Cost;
  /** Of state, control and multiplier together, whichever system was solved. */
  readonly unknowns: number;
  /** The time of the iteration or the factorization, without that of the set-up. */
  readonly solveSeconds: number;
  readonly warnings: readonly string[];
}
