import { writePvd } from "@knotwork/io";
import type { PlannedFile, Shown } from "../outputs/output.js";
import type { Located } from "../schema/values.js";

/** The same files, with the state at this time. */
export function filesAt(files: readonly PlannedFile[], t: number): PlannedFile[] {
  return files.map((file) => ({
    ...file,
    at: t,
    content: (shown, solution) => file.content(shown.at?.(t) as Shown, solution),
  }));
}

/**
 * The files of each time, and the `.pvd` file that lists them.
 * @param planStep - Plans the files of one time, whose names start with `stem`. They are its parts.
 */
export function planSeries(
  { value: path, place }: Located<string>,
  times: readonly number[],
  planStep: (stem: string) => PlannedFile[],
): PlannedFile[] {
  const digits = String(times.length - 1).length;
  const steps = times.map((t, k) => filesAt(planStep(`${path.slice(0, -4)}_${String(k).padStart(digits, "0")}`), t));
  const listed = steps.flatMap((files, k) =>
    files.map((file, part) => ({ time: times[k], part, file: file.path.replace(/^.*[\\/]/s, "") })),
  );
  return [...steps.flat(), { path, place, shows: "nothing", content: () => [writePvd(listed)] }];
}
