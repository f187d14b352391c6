import { knotworkSolve } from "../knotwork.js";
import { gismoIeti } from "../peers/gismo.js";
import type { Race } from "../race.js";
import { sized, type Workload, workloads } from "../workloads.js";
import { inexactIetiRaces } from "./ieti-inexact.js";

const yeti = (subdivisions: number, small: boolean): Workload =>
  sized({ ...workloads["yeti-p4"], subdivisions }, small);
const onSplitPatches = ["--set", "geometry.split=1", "--set", "solver=ieti-dp"];

export const ietiRaces: readonly Race[] = [
  {
    name: "ieti",
    description: "IETI-DP on the Yeti footprint in 84 patches, degree 4, 32 subdivisions",
    entrants: (small) => [knotworkSolve(yeti(32, small), "Knotwork", onSplitPatches), ...gismoIeti(yeti(32, small))],
  },
  {
    name: "ieti-threads",
    description: "the same with 64 subdivisions, on two threads and on one",
    entrants: (small) =>
      ["2", "1"].map((threads) =>
        knotworkSolve(yeti(64, small), `${threads} thread(s)`, [...onSplitPatches, "--threads", threads]),
      ),
  },
  ...inexactIetiRaces,
];
