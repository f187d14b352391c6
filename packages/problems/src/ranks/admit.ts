// Which problems ranks can share, and how.
import type { Problem } from "../problem.js";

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

/** Beside the sections of an admitted control problem: how many ranks divide its memory. */
export interface Shared {
  readonly ranks?: number;
}

function admittedControl(problem: Problem, ranks: number): Problem {
  const { method, system = "reduced" } = (problem.sections.solver ?? {}) as { method?: string; system?: string };
  const refuse = (key: string, given: string, fitting: string): never => {
    const cause = `${given} needs whole vectors, so it cannot be spread over ranks; use ${fitting}, or run without --mpi`;
    throw problem.place.at("solver").at(key).error(cause);
  };
  if (ranks > 1 && method === "direct") refuse("method", method, "auto or multigrid");
  if (ranks > 1 && system !== "reduced") refuse("system", system, "reduced");
  const sections: Problem["sections"] & Shared = { ...problem.sections, ranks };
  return { ...problem, sections };
}

/** The problem with the solver that `auto` means on ranks. Refuses a method that needs the whole system on one. */
export function admitted(problem: Problem, size: number): Problem {
  const { sections, place } = problem;
  const division = divisionOf(problem);
  if (division === "modes") return admittedControl(problem, ranksOfUse(problem, size));
  if (division === "slabs" && (sections.time as { method?: string } | undefined)?.method !== "slabs")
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
  const { subdivisions = 8, elementsPerSlab = 1 } = (problem.sections.time ?? {}) as Record<string, number>;
  return Math.min(size, Math.ceil(subdivisions / elementsPerSlab));
}
