// What is known of a problem before anything is integrated.
import { type Form, mixedSpace, type Space } from "@knotwork/assembly";
import { operation } from "@knotwork/expressions";
import { requireMemory } from "@knotwork/kernels";
import { SplineBasis, tensorSize } from "@knotwork/splines";
import { checkPositive, checkProblem } from "./checks.js";
import type { Cylinder } from "./discrete/cylinder.js";
import { datumOf } from "./discrete/formula.js";
import { basesOf } from "./discrete/gauss-grid.js";
import { controlSpaceOf, identity, lessSmooth, operatorOf, productTerms } from "./discrete/spatial.js";
import { observedTimes } from "./observation/region.js";
import type { ControlOptions, ControlProblem, ParabolicControlProblem } from "./problem.js";

/** The bases of state and control in time. */
export type TimeBases = Pick<Cylinder, "stateTime" | "controlTime">;

/** Vectors as long as the control that a system holds at its peak. */
const controlVectors = { reduced: 2, "3x3": 36, "2x2": 20, direct: 12 };

/** Refuses by a rough count of the large arrays. The factorizations check their own memory. */
function requireRoom(problem: ParabolicControlProblem, time: TimeBases, options: ControlOptions, ranks: number): void {
  const { system = "reduced", controlSpace } = options;
  const bases = basesOf(problem.space);
  const controls = tensorSize(bases.map((basis) => lessSmooth(basis, controlSpace === "smooth" ? 0 : 2).size));
  const vectors = controlVectors[system] + (problem.source ? 3 : 0);
  const matrices = 3 * controls * tensorSize(bases.map(({ degree }) => degree + 1));
  const points = problem.space.elementCount * tensorSize(problem.space.quadraturePoints);
  const states = 16 * problem.space.size * time.stateTime.size;
  // A rank also holds copies of the rows next to its own.
  const { elementCount, degree } = time.stateTime;
  const share = system === "reduced" ? Math.min(1, 1 / ranks + (2 * degree) / elementCount) : 1;
  const numbers = share * (vectors * controls * time.controlTime.size + states) + matrices + 16 * points;
  requireMemory(
    8 * numbers,
    "The control problem",
    `Lower the subdivisions${system === "reduced" ? "" : ", or use the reduced system"}.`,
  );
}

export function noTime(): TimeBases {
  const constant = SplineBasis.uniform(0, 1);
  return { stateTime: constant, controlTime: constant };
}

/** The modes in time come from a dense eigenproblem, which takes minutes at this size. */
const mostTimeElements = 2048;

export function timeBasesOf(
  { space, time = {} }: ParabolicControlProblem,
  { controlSpace }: ControlOptions,
): TimeBases {
  const { end = 1, degree = Math.max(...basesOf(space).map((basis) => basis.degree)), subdivisions = 8 } = time;
  checkPositive("The end of time", end);
  if (degree < 1) throw new RangeError(`The degree in time must be 1 or more, not ${degree}.`);
  if (subdivisions > mostTimeElements)
    throw new RangeError(
      `Time can have ${mostTimeElements} subdivisions at most, not ${subdivisions}. Raise its degree instead.`,
    );
  const stateTime = SplineBasis.uniform(degree, subdivisions, { end });
  return { stateTime, controlTime: lessSmooth(stateTime, controlSpace === "smooth" ? 0 : 1) };
}

/** Refuses a problem that is malformed or cannot fit on each of so many ranks. */
export function admit(problem: ParabolicControlProblem, time: TimeBases, options: ControlOptions, ranks = 1): void {
  checkProblem(problem, options);
  observedTimes(time.stateTime, problem);
  requireRoom(problem, time, options, ranks);
}

export interface ControlPlan {
  /** Its components are the state, the control and the multiplier. */
  readonly space: Space;
  /** The bases in time; for a stationary problem, one constant. */
  readonly stateTime: SplineBasis;
  readonly controlTime: SplineBasis;
  /** The 3 × 3 system on `space`, unless the problem has time or measurements. */
  readonly form?: Form;
}

function optimalityForm(problem: ControlProblem): Form {
  const [operator, requirements] = operatorOf(problem);
  const observed = operation("select", datumOf(problem.region ?? 1, "the observation region").formula, 1, 0);
  const terms = [
    productTerms(identity, identity, [0, 0], observed),
    productTerms(operator, identity, [0, 2]),
    productTerms(identity, identity, [1, 1], problem.regularization),
    productTerms(identity, identity, [1, 2]),
    productTerms(identity, operator, [2, 0]),
    productTerms(identity, identity, [2, 1]),
  ];
  return [{ terms: terms.flat(), requirements }];
}

/**
 * Checks a problem and its memory, and gives its spaces, without solving. It is taken as parabolic if it has `time`.
 * @param ranks - How many processes will share it.
 */
export function planControl(
  problem: ControlProblem & ParabolicControlProblem,
  options: ControlOptions = {},
  ranks = 1,
): ControlPlan {
  const time = problem.time ? timeBasesOf(problem, options) : noTime();
  admit(problem, time, options, ranks);
  const control = controlSpaceOf(problem.space, options.controlSpace === "smooth");
  const space = mixedSpace([problem.space, control, control], { quadraturePoints: problem.space.quadraturePoints });
  return { space, ...time, form: problem.time || problem.measurements ? undefined : optimalityForm(problem) };
}
