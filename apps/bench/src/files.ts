// The relative URLs here hold both from src/ and from the bundle in dist/.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Thrown where something optional is absent. Its message says how to supply it; the benchmark reports a skip. */
export class Unavailable extends Error {}

export function driverPath(name: string): string {
  return fileURLToPath(new URL(`../drivers/${name}`, import.meta.url));
}

export function papersFolder(): URL {
  return new URL("./papers/", import.meta.url);
}

/** A public geometry file that the project does not ship. */
export interface PublicGeometry {
  /** Its path under `geometries/` in the shared folder. */
  readonly file: string;
  readonly publishedAt: string;
}

/** The absolute path of a public geometry under `KNOTWORK_SHARED`. Throws {@link Unavailable} if it is not there. */
export function findGeometry({ file, publishedAt }: PublicGeometry): string {
  const shared = process.env.KNOTWORK_SHARED || fileURLToPath(new URL("../../../../shared", import.meta.url));
  const path = resolve(shared, "geometries", file);
  if (existsSync(path)) return path;
  throw new Unavailable(`put geometries/${file} under KNOTWORK_SHARED; it is published at ${publishedAt}`);
}
