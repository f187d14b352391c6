import { boundingBox, checkRegularity, type Domain } from "@knotwork/geometry";
import { showPoint } from "../place.js";

/** A patch whose Jacobian determinant vanishes (`singular`, which can be solved on) or changes sign (`folded`). */
export interface Irregularity {
  readonly patch: number;
  readonly kind: "singular" | "folded";
  readonly point: readonly number[];
  readonly parameters: readonly number[];
}

export function irregularities(domain: Domain): Irregularity[] {
  return domain.patches.flatMap((map, patch) => {
    const { kind, point = [], parameters = [] } = checkRegularity(map);
    return kind === "regular" ? [] : [{ patch, kind, point: [...point], parameters: [...parameters] }];
  });
}

export function describeFold(domain: Domain, { patch, point, parameters }: Irregularity): string {
  const scale = Math.max(...boundingBox(domain.patches[patch]).max.map(Math.abs));
  const place = `near the point ${showPoint(point, scale)}, at the parameters ${showPoint(parameters)}`;
  return `patch ${domain.origins[patch]} is folded: its Jacobian determinant changes sign or is zero ${place}; correct its control points`;
}

/** Why a domain with fewer parameters than coordinates cannot be solved on; undefined for any other. */
export function describeShell({ dimension, spaceDimension, patches }: Domain): string | undefined {
  if (dimension === spaceDimension) return undefined;
  const kind = dimension === 1 ? "curve" : "surface (a shell)";
  const subject = patches.length === 1 ? "patch 0 is a" : `patches 0 to ${patches.length - 1} form a`;
  const allowed = "a straight interval along an axis, a planar region in a coordinate plane, or a volume";
  return `${subject} ${dimension === 2 ? "curved or tilted " : ""}${kind} in ${spaceDimension}D space; a domain must be ${allowed}`;
}
