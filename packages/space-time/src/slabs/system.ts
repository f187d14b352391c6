import {
  applyOperator,
  axpy,
  cholesky,
  type LinearOperator,
  operatorFromFunction,
  type RowBandMatrix,
} from "@knotwork/linalg";
import { addLoad } from "../data/load.js";
import { boundaryMoments, initialLoad, partitionOf, solveAlongTime } from "../data/prescribed.js";
import { dependsOnTime, formAt } from "../data/separate.js";
import { snapshotsOf } from "../data/snapshots.js";
import type { SpaceTimeField } from "../field.js";
import { layerOf, pickFromLayers, putIntoLayers } from "../layers.js";
import type { HeatForms } from "../problem.js";
import type { HeatModel } from "../solvers/model.js";
import { assembleSnapshots, holding, modelBuilder, requireRoom } from "../system.js";
import { combineBands, testTable, timeMatrix, timeRule } from "../time-matrices.js";
import type { Chain } from "./chain.js";
import { brokenBasis, type Slab, slabMatrix } from "./slab.js";

/** A_n u_n − B_n u_(n−1) = f_n for the slabs of one rank, which are counted from 0 here. */
export interface SlabSystem {
  /** The unknowns of a layer, and of a slab. */
  readonly layerSize: number;
  readonly slabSize: number;
  readonly isSteady: boolean;
  /** f, with the initial and the Dirichlet data. */
  readonly rhs: Float64Array;
  /** A_n and its model, for a slab `stretch` times as long. */
  slabAt(n: number, stretch?: number): { operator: LinearOperator; model(): HeatModel };
  /** Adds B_n times the last layer of the slab before to the first layer of `target`. */
  addInflow(n: number, last: Float64Array, target: Float64Array): void;
  expand(solution: Float64Array): SpaceTimeField;
  dispose(): void;
}

export function slabSystem(forms: HeatForms, slab: Slab, chain: Chain): SlabSystem {
  const { space } = forms;
  const time = brokenBasis(forms.time, slab, chain.from, chain.to);
  const [count, layers, points] = [chain.to - chain.from, slab.basis.size, slab.rule.points.length];
  requireRoom(space, time.size, 4);
  const rule = timeRule(space, time);
  const [masses, stiffnesses] = [forms.mass, forms.stiffness].map((form) => snapshotsOf(space, form, rule.points));
  const snapshots = [...masses, ...stiffnesses];
  const isSteady = !dependsOnTime([...forms.mass, ...forms.stiffness]);
  const matricesOf = (n: number): RowBandMatrix[] =>
    snapshots.map(({ weights }, k) => slabMatrix(slab, k < masses.length ? 1 : 0, layerOf(weights, points, n)));
  const steady = isSteady ? matricesOf(0) : undefined;
  const { unknowns, fixed } = partitionOf(forms);
  const slabSize = layers * unknowns.length;

  return holding((hold, dispose) => {
    const sum = hold(assembleSnapshots(space, slab.basis, snapshots, unknowns));
    const inflowBy =
      (operators: readonly LinearOperator[]) => (n: number, last: Float64Array, target: Float64Array) => {
        for (const [k, { weights }] of masses.entries())
          axpy(weights[n * points], applyOperator(operators[k], last), target.subarray(0, last.length));
      };
    const table = testTable(time, rule);
    const coefficients = new Float64Array(time.size * space.size);
    const moments = boundaryMoments(forms, fixed, { times: rule.points, table });
    const upwind = combineBands([table, testTable(time, rule, 1)], [1, slab.upwinding]);
    const load = new Float64Array(coefficients.length);
    addLoad(space, forms.load, { times: rule.points, table: upwind }, load);
    if (chain.from === 0)
      axpy(1, initialLoad(space, forms, formAt(forms.mass, rule.points[0])), layerOf(load, space.size, 0));
    if (moments) {
      solveAlongTime(cholesky(timeMatrix(time, rule, 0, 0)), moments);
      putIntoLayers(moments, space.size, fixed, coefficients);
      const [product, addInflow] = [sum.product(), inflowBy(sum.operators)];
      const [before, lifted] = [new Float64Array(space.size), new Float64Array(layers * space.size)];
      chain.pass({ toNext: coefficients.subarray(-space.size), fromPrevious: before });
      for (let n = 0; n < count; n++) {
        const own = layerOf(load, lifted.length, n);
        product(steady ?? matricesOf(n), layerOf(coefficients, lifted.length, n), lifted);
        axpy(-1, lifted, own);
        addInflow(n, n === 0 ? before : layerOf(coefficients, space.size, n * layers - 1), own);
      }
    }
    const product = sum.product(unknowns);
    const modelOf = modelBuilder(space, unknowns, snapshots, masses.length, sum);
    return {
      layerSize: unknowns.length,
      slabSize,
      isSteady,
      rhs: pickFromLayers(load, space.size, unknowns),
      slabAt(n, stretch = 1) {
        const own = steady ?? matricesOf(n);
        const factors =
          stretch === 1
            ? own
            : own.map((factor, k) => (k < masses.length ? factor : combineBands([factor], [stretch])));
        return {
          operator: operatorFromFunction(slabSize, slabSize, (x, y) => product(factors, x, y)),
          model: () => modelOf(factors, 0),
        };
      },
      addInflow: inflowBy(masses.map((_, k) => sum.operators[k].restrict(unknowns))),
      expand(solution) {
        putIntoLayers(solution, space.size, unknowns, coefficients);
        return { space, time, coefficients };
      },
      dispose,
    };
  });
}
