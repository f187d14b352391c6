import type { Space } from "@knotwork/assembly";
import { primalKinds } from "./core/primals.js";
import { scalings } from "./core/scaling.js";
import type { IetiOptions, IetiProblem } from "./problem.js";

export function checkChoice(name: string, choice: unknown, known: readonly string[]): void {
  if (choice === undefined || known.includes(choice as string)) return;
  throw new RangeError(`${name} must be one of ${known.join(", ")}, not ${JSON.stringify(choice)}.`);
}

export function checkOptions(space: Space, options: IetiOptions): void {
  const { method, local, primals = [], tolerance = 0, maxIterations = 0, threads = 1 } = options;
  if (typeof method !== "function") checkChoice("method", method, ["ieti-dp", "bddc"]);
  if (typeof local !== "function") checkChoice("local", local, ["direct"]);
  if (!Array.isArray(primals)) throw new RangeError(`primals must be a list, such as ["vertices", "edges"].`);
  for (const kind of primals) checkChoice("Each of primals", kind, primalKinds);
  checkChoice("scaling", options.scaling, scalings);
  checkChoice("preconditioner", options.preconditioner, ["dirichlet", "lumped"]);
  checkChoice("coarse", options.coarse, ["all", "first"]);
  checkChoice("relativeTo", options.relativeTo, ["start", "rhs"]);
  checkChoice("krylov", options.krylov, ["cg", "gmres"]);
  if (space.portion && options.communicator?.rank !== space.portion.rank)
    throw new RangeError("A space that is spread over ranks needs their communicator.");
  if (space.portion && options.randomStart)
    throw new RangeError("randomStart needs a space that is not spread over ranks.");
  if (options.gather === false && !options.communicator) throw new RangeError("gather: false needs a communicator.");
  if (
    typeof local !== "function" &&
    typeof method !== "function" &&
    options.assembly?.method?.endsWith("matrix-free")
  ) {
    throw new RangeError(
      `Direct local solvers need a matrix, and ${options.assembly.method} has none. Use gauss, or an inexact local solver.`,
    );
  }
  if (primals.includes("normals") && space.components.length !== space.domain.dimension) {
    throw new RangeError("primals: normals needs a field with one component for each axis. Use edges or faces.");
  }
  if (method === "bddc" && (options.preconditioner === "lumped" || options.randomStart)) {
    throw new RangeError("The lumped preconditioner and randomStart are options of ieti-dp, not of bddc.");
  }
  if (!(tolerance >= 0 && tolerance < Number.POSITIVE_INFINITY))
    throw new RangeError(`tolerance must be finite and not negative, not ${tolerance}.`);
  if (!(maxIterations >= 0 && Math.floor(maxIterations) === maxIterations))
    throw new RangeError(`maxIterations must be a whole number from 0, not ${maxIterations}.`);
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError(`threads must be a whole number from 1, not ${threads}.`);
}

export function checkProblem({ space, load, constraints }: IetiProblem): void {
  const vectors = {
    "The load": load instanceof Float64Array ? load : undefined,
    "constraints.values": constraints?.values,
  };
  for (const [name, vector] of Object.entries(vectors)) {
    if (!vector) continue;
    if (vector.length !== space.size)
      throw new RangeError(`${name} has ${vector.length} entries, but the space has ${space.size} functions.`);
    for (let i = 0; i < vector.length; i++)
      if (!Number.isFinite(vector[i])) throw new RangeError(`${name} is not finite at entry ${i}.`);
  }
}
