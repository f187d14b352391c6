import { assemble, type Form, type FormOperator, type Space } from "@knotwork/assembly";
import { Owner } from "@knotwork/linalg/internal";
import { type CycleOptions, multigridCycle, readCycleOptions } from "../cycle.js";
import { cycleOn, type Multigrid, traitsOf } from "../hierarchy/cycle-on.js";
import { type Hierarchy, meshHierarchy } from "../hierarchy/hierarchy.js";
import { allIndices } from "../indices.js";
import { checkChoice, type LevelDescription, type SmootherFactory } from "../level.js";
import { type DegreeHierarchyOptions, degreeHierarchy } from "./degree-hierarchy.js";
import { iluSmoother, ilutSmoother } from "./incomplete-smoothers.js";

export interface PMultigridOptions extends DegreeHierarchyOptions, CycleOptions {
  /** The form's operator, restricted to the unknowns. It is borrowed. By default it is assembled. */
  readonly operator?: FormOperator;
  /** The functions of the space that are not prescribed; by default all. */
  readonly unknowns?: Int32Array;
  /** On the levels in p; `ilu` by default. */
  readonly smoother?: "ilu" | "ilut" | SmootherFactory;
  /** On the levels in h, at the coarsest degree; `ilu` by default. */
  readonly meshSmoother?: "ilu" | "ilut" | SmootherFactory;
  /** The number of levels in h; 1 solves the coarsest degree directly. By default, until a direct solve is cheap. */
  readonly levels?: number;
}

/** Unknowns of degree 1 that are solved directly in less time than further levels take to set up, by dimension. */
const directSizes = [Number.POSITIVE_INFINITY, 5000, 2000];
/** A mesh with a larger share of convection does not approximate the one above it. */
const largestSkewShare = 0.5;

function factoryOf(name: string, choice: PMultigridOptions["smoother"] = "ilu"): SmootherFactory {
  if (typeof choice !== "string") return choice;
  checkChoice(name, choice, ["ilu", "ilut"]);
  return choice === "ilu" ? iluSmoother() : ilutSmoother();
}

/** The largest Σⱼ |aᵢⱼ − aⱼᵢ| / (2 |aᵢᵢ|): about the mesh Péclet number. */
function skewShare({ operator }: LevelDescription): number {
  if (operator.symmetric) return 0;
  const matrix = operator.toCsr();
  const { rowStarts, values } = matrix.add(matrix.transpose(), -1);
  return matrix.diagonal().reduce((largest, entry, i) => {
    let sum = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) sum += Math.abs(values[k]);
    return Math.max(largest, sum / Math.abs(2 * entry));
  }, 0);
}

function levelsInH(top: LevelDescription, { levels: count, coarseOperator }: PMultigridOptions): Hierarchy {
  // A Galerkin product of lower degree has no tensor blocks to coarsen further, so the form stands in for it.
  const options = { coarseOperator: coarseOperator === "galerkin" ? "rediscretized" : coarseOperator } as const;
  if (count !== undefined) return meshHierarchy(top, { ...options, levels: count });
  if (top.unknowns.length <= directSizes[top.space.domain.dimension - 1]) return meshHierarchy(top, { levels: 1 });
  const hierarchy = meshHierarchy(top, options);
  const { levels, prolongations } = hierarchy;
  let kept = levels.length;
  while (kept > 1 && !(skewShare(levels[kept - 1]) <= largestSkewShare)) kept--;
  return { ...hierarchy, levels: levels.slice(0, kept), prolongations: prolongations.slice(0, kept - 1) };
}

/**
 * One cycle of p-multigrid: a V-cycle down to degree 1 on the same mesh, and there a cycle in h, of the shape `cycle`
 * (`w` by default). For forms of second order.
 * @see Tielen, Möller, Göddeke and Vuik, p-multigrid methods and their comparison to h-multigrid methods within Isogeometric Analysis.
 */
export function pMultigridPreconditioner(space: Space, form: Form, options: PMultigridOptions = {}): Multigrid {
  const { unknowns = allIndices(space.size), cycle = "w", steps } = options;
  readCycleOptions({ cycle, steps });
  const factories = [factoryOf("smoother", options.smoother), factoryOf("meshSmoother", options.meshSmoother)];
  if (form.some(({ stabilizes, terms }) => !stabilizes && terms.some(({ test }) => test.axes.length > 1)))
    throw new RangeError(
      "p-multigrid goes down to degree 1, which is too low for an equation of fourth order. Use multigrid.",
    );
  if (options.operator && options.operator.rows !== unknowns.length)
    throw new RangeError(`The operator has ${options.operator.rows} rows, but there are ${unknowns.length} unknowns.`);
  if (options.operator?.isMatrixFree && factories[0].needsMatrix)
    throw new RangeError(
      "The smoother of p-multigrid needs the entries of the matrix. Assemble with the method gauss, or use multigrid.",
    );

  const owner = new Owner();
  const [inP, inH] = factories;
  return owner.guard(() => {
    const operator = options.operator ?? owner.own(assemble(space, form).restrict(unknowns));
    const { levels, prolongations, restrictions } = owner.own(
      degreeHierarchy({ space, form, unknowns, operator }, options),
    );
    const upper = prolongations.map((prolongation, depth) => ({
      operator: levels[depth].operator,
      smoother: owner.own(inP.create(levels[depth])),
      prolongation,
      restriction: restrictions?.[depth],
    }));
    const lower = owner.own(cycleOn(levelsInH(levels[upper.length], options), inH, { cycle, steps }));
    const { symmetric, warnings } = traitsOf(upper, { steps });
    return {
      ...multigridCycle(upper, lower, { steps }),
      levelSizes: [...upper.map((level) => level.operator.rows), ...lower.levelSizes],
      symmetric: operator.symmetric && symmetric && lower.symmetric && options.restriction !== "projection",
      warnings: [...warnings, ...lower.warnings],
      dispose: () => owner.dispose(),
    };
  });
}
