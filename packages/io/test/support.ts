import { readFileSync } from "node:fs";
import { type Domain, mapGrid } from "@knotwork/geometry";
import { expect } from "vitest";
import { FormatError, readGeometry } from "../src/index.js";

export const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

/** One geometry in every format: a quarter ring with radii 1 and 2, and a unit square below it. */
export const hooks = ["hook.xml", "hook.txt", "hook.g2", "hook.mesh", "hook-global.mesh", "hook.json", "hook.igs"];

export const read = (data: Uint8Array | string, name = "file") => readGeometry(data, { name });

export const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

/** A fixture with one piece replaced. */
export function edited(name: string, from: string | RegExp, to: string) {
  const text = fixture(name);
  const result = text.replace(from, to);
  expect(result).not.toBe(text);
  return result;
}

export function refusal(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof FormatError) return error;
    throw error;
  }
  throw new Error("the file was accepted");
}

export const sidesOf = ({ boundaries }: Domain) =>
  boundaries.map(
    ({ number, sides }) =>
      `${number}: ${sides
        .map(({ patch, side }) => `${patch}.${side}`)
        .sort()
        .join(" ")}`,
  );

/** The same maps up to the ranges of the parameters, and the same interfaces. */
export function expectSameDomain(actual: Domain, expected: Domain, tolerance = 1e-13) {
  const sample = ({ patches }: Domain) =>
    patches.flatMap((patch) => {
      const grid = patch.bases.map(({ start, end }) => [0, 0.17, 0.43, 0.81, 1].map((t) => (1 - t) * start + t * end));
      return [...mapGrid(patch, grid, 0).positions];
    });
  const [a, b] = [sample(actual), sample(expected)];
  expect(a.length).toBe(b.length);
  const size = b.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  expect(a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0)).toBeLessThanOrEqual(tolerance * size);
  expect(actual.interfaces).toEqual(expected.interfaces);
}
