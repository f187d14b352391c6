// A solution that is fixed only up to motions z, with m = M z: the load is balanced by a multiple of m, one unknown is
// pinned for each motion, and the solution is afterwards moved to mᵀu = 0.
import {
  assembleLoad,
  expressionOf,
  type Form,
  integrate,
  isSymmetricForm,
  loadForm,
  massForm,
  rigidMotions,
  type Space,
} from "@knotwork/assembly";
import { dotOn, gatherValues, massSolver, ownsPatch, sumOverRanks } from "@knotwork/assembly/internal";
import { type Expression, operation, sum } from "@knotwork/expressions";
import { connectedPieces } from "@knotwork/geometry";
import { axpy, denseMatrix, lu } from "@knotwork/linalg";
import { flagsOf } from "./core/core.js";
import { choosePins } from "./pins.js";
import type { RankSetting } from "./problem.js";

type Problem = RankSetting["problem"];

/** A function that may be added to the solution. Motions that have unknowns in common must share the array `unknowns`. */
export interface Motion {
  /** The functions that it involves, as places in `constraints.unknowns`. */
  readonly unknowns: Int32Array;
  /** Its coefficients there, and its integrals against those functions. */
  readonly shape: Float64Array;
  readonly integrals: Float64Array;
}

/** Whether a reaction, a Robin term or a weak Dirichlet condition acts on the component's value. */
function isHeld({ space, form }: Problem, patches: readonly number[], component: number): boolean {
  return form.some(({ over = "domain", terms }) => {
    const onValue = terms.filter(({ trial }) => trial?.axes.length === 0 && (trial.component ?? 0) === component);
    if (over === "interfaces" || onValue.length === 0) return false;
    const size = sum(onValue.map(({ coefficient }) => operation("abs", expressionOf(coefficient))));
    return integrate(space, [size], { patches, sides: over === "domain" ? undefined : over })[0] > 0;
  });
}

/** Whether the form has ∂ₖu_r ∂ᵣv_k and ∂ₖu_r ∂ₖv_r with one coefficient, as the symmetric gradient gives. */
function isElastic({ components, domain }: Space, form: Form): boolean {
  if (domain.dimension < 2 || components.length !== domain.dimension) return false;
  const terms = form.flatMap(({ over = "domain", terms }) => (over === "domain" ? terms : []));
  const [mirrored, plain] = ["0 1", "1 0"].map((wanted) => {
    const own = terms.filter(
      ({ test, trial }) =>
        `${test.axes} ${test.component ?? 0}` === "1 0" && `${trial?.axes} ${trial?.component ?? 0}` === wanted,
    );
    return sum(own.map(({ coefficient }) => expressionOf(coefficient)));
  });
  return mirrored.key === plain.key;
}

/** The L² projection of a motion on some functions. */
function projected(space: Space, formulas: readonly Expression[], dofs: Int32Array): Omit<Motion, "unknowns"> {
  const integrals = gatherValues(assembleLoad(space, loadForm(space, formulas)), dofs);
  const mass = massSolver(space, massForm(space), dofs, { method: "gauss-matrix-free" });
  const { solution } = mass.solve(integrals, { tolerance: 1e-14, maxIterations: 500 });
  mass.dispose();
  return { shape: solution, integrals };
}

/** The constants on connected pieces that nothing holds, or all rigid motions if such a piece is elastic. */
export function findMotions(problem: Problem): Motion[] {
  const { space, form, constraints } = problem;
  const { domain } = space;
  const isFree = flagsOf(constraints.unknowns, space.size);
  let measures: Float64Array | undefined;
  return connectedPieces(domain).flatMap((patches) => {
    const loose = space.components.flatMap(({ dofs }, r) => {
      const own = patches.filter((patch) => ownsPatch(space, patch));
      const isFixed = own.some((patch) => dofs[patch].some((dof) => !isFree[space.offsets[r] + dof]));
      const isLoose = sumOverRanks(space, Number(isFixed)) === 0;
      return isLoose && !isHeld(problem, patches, r) ? [r] : [];
    });
    const functionsOf = (components: readonly number[]): [dofs: Int32Array, unknowns: Int32Array] => {
      const isIn = new Uint8Array(space.size);
      for (const r of components)
        for (const patch of patches)
          for (const dof of space.components[r].dofs[patch]) if (dof >= 0) isIn[space.offsets[r] + dof] = 1;
      const unknowns = constraints.unknowns.map((_, i) => i).filter((i) => isIn[constraints.unknowns[i]]);
      return [unknowns.map((i) => constraints.unknowns[i]), unknowns];
    };
    const isPeriodic = domain.interfaces.some(({ periodic, first }) => periodic && patches.includes(first.patch));
    if (loose.length === domain.dimension && !isPeriodic && isElastic(space, form)) {
      const [dofs, unknowns] = functionsOf(loose);
      const centre = Array.from(domain.patches[patches[0]].points.subarray(0, domain.dimension));
      return rigidMotions(domain.dimension, centre).map((formulas) => ({
        unknowns,
        ...projected(space, formulas, dofs),
      }));
    }
    return loose.map((r) => {
      const [dofs, unknowns] = functionsOf([r]);
      measures ??= assembleLoad(space, loadForm(space, new Array(space.components.length).fill(1)));
      return { unknowns, shape: new Float64Array(dofs.length).fill(1), integrals: gatherValues(measures, dofs) };
    });
  });
}

export interface Pinned {
  readonly problem: Problem;
  /** The largest share of the load that had to be removed along one motion. */
  readonly imbalance: number;
  /** Makes the solution orthogonal to the motions. */
  centre(coefficients: Float64Array): void;
}

export function pinMotions(problem: Problem, motions: readonly Motion[]): Pinned {
  if (motions.length === 0) return { problem, imbalance: 0, centre() {} };
  const { space, form, constraints } = problem;
  if (!isSymmetricForm(space, form)) {
    throw new RangeError(
      "IETI cannot solve a problem that is not symmetric and is fixed only up to a constant. Add a Dirichlet or Robin condition, or use the direct solver.",
    );
  }
  const load = problem.load instanceof Float64Array ? problem.load.slice() : assembleLoad(space, problem.load);
  const pins = new Set<number>();
  let imbalance = 0;
  const centres = [...new Set(motions.map(({ unknowns }) => unknowns))].map((unknowns) => {
    const group = motions.filter((motion) => motion.unknowns === unknowns);
    const dofs = unknowns.map((i) => constraints.unknowns[i]);
    const dot = (x: Float64Array, y: Float64Array): number => dotOn(space, dofs, x, y);
    const factors = lu(denseMatrix(group.length, group.length, (i, j) => dot(group[i].shape, group[j].integrals)));
    const remove = (vector: Float64Array, test: "shape" | "integrals", along: "shape" | "integrals"): void => {
      const own = gatherValues(vector, dofs);
      const amounts = factors.solve(Float64Array.from(group, (motion) => dot(motion[test], own)));
      for (const [k, motion] of group.entries()) axpy(-amounts[k], motion[along], own);
      for (let i = 0; i < dofs.length; i++) vector[dofs[i]] = own[i];
    };
    const forces = gatherValues(load, dofs);
    for (const { shape } of group) {
      const gross = dot(shape.map(Math.abs), forces.map(Math.abs));
      if (gross > 0) imbalance = Math.max(imbalance, Math.abs(dot(shape, forces)) / gross);
    }
    remove(load, "shape", "integrals");
    for (const pin of choosePins(
      space,
      group.map(({ shape }) => shape),
      dofs,
    ))
      pins.add(pin);
    return (coefficients: Float64Array) => remove(coefficients, "integrals", "shape");
  });
  const unknowns = constraints.unknowns.filter((dof) => !pins.has(dof));
  return {
    problem: { space, form, load, constraints: { ...constraints, unknowns } },
    imbalance,
    centre(coefficients) {
      for (const centre of centres) centre(coefficients);
    },
  };
}
