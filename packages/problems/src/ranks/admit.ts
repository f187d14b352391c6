// Which problems ranks can share, and how.
import type { ControlSolver } from "../equations/control/keys.js";
import { type HeatTime, slabElements } from "../equations/heat/keys.js";
import type { Problem } from "../problem.js";
import { timeElements } from "../time/keys.js";

/** What is dealt out: patches, slabs of time, or the elements and modes in time of a control problem. */
export type Division = "patches" | "slabs" | "modes";

const divisions: Readonly<Record<string, Division>> = {
  poisson: "patches",
  elasticity: "patches",
  projection: "patches",
  heat: "slabs",
  "parabolic-control": "modes",
};
const tearingMethods = ["ieti-dp", "bddc"];

export function divisionOf({ sections, place }: Problem): Division {
  const { type } = sections.equation;
  if (Object.hasOwn(divisions, type)) return divisions[type];
  const cause = `${type} cannot be spread over ranks; run it without --mpi, which is for ${Object.keys(divisions).join(", ")}`;
  throw place.at("equation").at("type").error(cause);
}

function checkControl({ sections, place }: Problem): void {
  const { method, system = "reduced" } = (sections.solver ?? {}) as ControlSolver;
  const refuse = (key: string, given: string, fitting: string): never => {
    const cause = `${given} needs whole vectors, so it cannot be spread over ranks; use ${fitting}, or run without --mpi`;
    throw place.at("solver").at(key).error(cause);
  };
  if (method === "direct") refuse("method", method, "auto or multigrid");
  if (system !== "reduced") refuse("system", system, "reduced");
}

const timeOf = ({ sections }: Problem): HeatTime | undefined => sections.time;

/** The problem with the solver that `auto` means on ranks. Refuses a method that needs the whole system on one. */
export function admitted(problem: Problem, size: number): Problem {
  const { sections, place } = problem;
  const division = divisionOf(problem);
  if (division === "modes" && ranksOfUse(problem, size) > 1) checkControl(problem);
  if (division === "slabs" && timeOf(problem)?.method !== "slabs")
    throw place.at("time").at("method").error("only slabs can be spread over ranks; use that, or run without --mpi");
  const { method = "auto" } = sections.solver ?? {};
  if (division !== "patches" || tearingMethods.includes(method)) return problem;
  if (method === "auto")
    return { ...problem, sections: { ...sections, solver: { ...sections.solver, method: "ieti-dp" } } };
  const cause = `${method} cannot be spread over ranks; use ${tearingMethods.join(" or ")}, or run without --mpi`;
  throw place.at("solver").at("method").error(cause);
}

/** How many of the ranks take part in the solve. Those without a patch do, but those without an interval of time cannot. */
export function ranksOfUse(problem: Problem, size: number): number {
  if (divisionOf(problem) === "patches") return size;
  const time = timeOf(problem);
  return Math.min(size, Math.ceil(timeElements(time) / slabElements(time)));
}
