import type { Invocation } from "../command.js";

const fileEnding = /\.(html?|vt[kmsu]|pvd|csv|json|svg|png|pdf)$/i;

/** Refuses to make a folder whose name shows that a file was meant. */
export function checkOutFolder({ options: { out }, files }: Invocation, advice: string): void {
  if (out && fileEnding.test(out) && !files.exists(out))
    throw new RangeError(`--out: ${out} would become a folder; ${advice}`);
}
