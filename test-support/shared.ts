import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const folder = resolve(process.env.KNOTWORK_SHARED ?? fileURLToPath(new URL("../../shared", import.meta.url)));

/** Whether the public reference files, which the project does not ship, are at hand. Tests that need them skip otherwise. */
export const hasShared = existsSync(join(folder, "geometries"));

export const sharedPath = (...parts: string[]): string => join(folder, ...parts);
