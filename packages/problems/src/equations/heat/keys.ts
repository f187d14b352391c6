import type { DecompositionName } from "@knotwork/space-time";
import { byMethod } from "../../methods.js";
import { type Keys, mapping } from "../../schema/collections.js";
import { type Datum, datum, type Formula, formula, scalarOrMatrix } from "../../schema/formula.js";
import { choice, flag, integer, type Located, positive, real, refine, unavailable } from "../../schema/values.js";
import { type IetiSettings, ietiKeys } from "../../solving/ieti/index.js";
import { type MultigridSettings, multigridKeys } from "../../solving/multigrid.js";
import { type TimeKeys, timeKeys } from "../../time/keys.js";
import { type ScalarCondition, scalarConditions } from "../scalar-conditions.js";

export interface HeatKeys {
  readonly capacity?: Formula;
  readonly diffusion?: Located<Formula | Formula[][]>;
  readonly source?: Datum;
  readonly initial?: Datum;
}

export interface HeatTime extends TimeKeys {
  readonly method?: "galerkin" | "least-squares" | "slabs";
  readonly elementsPerSlab?: number;
  readonly theta?: number;
}

export const slabElements = ({ elementsPerSlab = 1 }: HeatTime = {}): number => elementsPerSlab;

export type HeatMethod =
  "direct" | "fast-diagonalization" | "multigrid" | "p-multigrid" | "ieti-dp" | "incomplete-cholesky";

export interface HeatSolverKeys extends MultigridSettings, Pick<IetiSettings, "primals" | "scaling"> {
  readonly method?: "auto" | HeatMethod;
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly restart?: number;
  readonly across?: "forward" | "multigrid";
  readonly geometry?: boolean;
  readonly decomposition?: DecompositionName;
  readonly shifted?: "direct" | "minres";
}

export interface HeatSections {
  readonly time?: HeatTime;
  readonly solver?: HeatSolverKeys;
  readonly assembly?: { readonly method?: "auto" | "gauss" };
}

const inTime = { inTime: true };

export const heatKeys = (): Keys<HeatKeys> => ({
  capacity: formula(inTime),
  diffusion: scalarOrMatrix(inTime),
  source: datum(inTime),
  initial: datum(inTime),
});

export function heatConditions(): Keys<ScalarCondition> {
  const scope = { onBoundary: true, inTime: true };
  const robin = { coefficient: formula(scope), value: datum(scope) };
  return {
    ...scalarConditions(),
    dirichlet: datum(scope),
    neumann: datum(scope),
    robin: mapping<NonNullable<ScalarCondition["robin"]>>(robin, ["coefficient"]),
  };
}

export function heatSections(): Keys<HeatSections> {
  const theta = refine(real(), (value, place) => {
    if (value >= 0) return value;
    throw place.error(`expected 0 or more, found ${value}`);
  });
  const time = mapping<HeatTime>({
    ...timeKeys(),
    method: choice(["galerkin", "least-squares", "slabs"]),
    elementsPerSlab: integer(1, 256),
    theta,
  });
  const stopping = { tolerance: positive(1), maxIterations: integer(1, 1e9) };
  const common = { ...stopping, restart: integer(1, 1e4), across: choice(["forward", "multigrid"]) };
  const decomposed = { ...common, decomposition: choice(["real-schur", "complex-schur", "diagonalization"]) };
  const { multigrid, "p-multigrid": inP } = multigridKeys();
  const { primals, scaling } = ietiKeys()["ieti-dp"];
  const symmetric = { cycle: choice(["v", "w"]), steps: integer(1, 100) };
  return {
    time: refine(time, (keys, place) => {
      const idle = (["elementsPerSlab", "theta"] as const).find((key) => keys[key] !== undefined);
      if (idle && keys.method !== "slabs") throw place.at(idle).error("this belongs to time.method: slabs");
      return keys;
    }),
    assembly: byMethod<NonNullable<HeatSections["assembly"]>>({ auto: {}, gauss: {} }),
    solver: byMethod<HeatSolverKeys>({
      auto: decomposed,
      direct: { ...decomposed, shifted: choice(["direct", "minres"]) },
      "fast-diagonalization": { ...common, geometry: flag() },
      multigrid: { ...decomposed, ...multigrid, ...symmetric, start: unavailable("heat starts from zero") },
      "p-multigrid": { ...decomposed, ...inP, ...symmetric },
      "ieti-dp": { ...common, primals, scaling },
      "incomplete-cholesky": stopping,
    }),
  };
}
