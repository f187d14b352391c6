import { SplineBasis } from "@knotwork/splines";
import { embed } from "./make-patch.js";
import { Patch } from "./patch.js";
import { cross, dot, range } from "./small-matrix.js";

/** The box with these edge lengths (1 to 3 of them) and its lowest corner at `origin`, by default 0. Degree 1. */
export function box(lengths: readonly number[], origin: readonly number[] = lengths.map(() => 0)): Patch {
  const d = lengths.length;
  if (d < 1 || d > 3) throw new RangeError(`a box has 1 to 3 edge lengths, found ${d}`);
  if (origin.length !== d)
    throw new RangeError(`the origin of this box needs ${d} coordinates, found ${origin.length}`);
  for (const length of lengths) checkPositive(length, "the edge length of a box");
  const points = range(2 ** d).flatMap((corner) =>
    lengths.map((length, k) => origin[k] + ((corner >> k) & 1) * length),
  );
  return new Patch({ bases: lengths.map(() => bezier(1)), points, spaceDimension: d });
}

export interface AnnulusOptions {
  /** By default 1. With 0 the shape is a pie slice, whose side 1 is collapsed. */
  readonly innerRadius?: number;
  /** By default 2. */
  readonly outerRadius?: number;
  /** In radians from the x axis, by default π/2. With 2π sides 3 and 4 are a seam. */
  readonly angle?: number;
}

/** An exact sector of a ring about the origin: u runs outwards with degree 1, v anticlockwise with degree 2. */
export function annulusSector({ innerRadius = 1, outerRadius = 2, angle = Math.PI / 2 }: AnnulusOptions = {}): Patch {
  if (!(innerRadius >= 0 && innerRadius < outerRadius && outerRadius < Infinity)) {
    throw new RangeError(`the radii must satisfy 0 <= inner < outer, found ${innerRadius} and ${outerRadius}`);
  }
  return revolve(box([outerRadius - innerRadius], [innerRadius]), { angle });
}

/** An exact disc about the origin: one biquadratic element, whose det J vanishes at the four corners. */
export function disc(radius = 1): Patch {
  checkPositive(radius, "the radius of a disc");
  const w = Math.SQRT1_2;
  const points = [-1, -1, 0, -2, 1, -1, -2, 0, 0, 0, 2, 0, -1, 1, 0, 2, 1, 1].map((x) => x * w * radius);
  return new Patch({ bases: [bezier(2), bezier(2)], points, spaceDimension: 2, weights: [1, w, 1, w, 1, w, 1, w, 1] });
}

/** The bent and twisted box of many benchmarks: one element of degrees (1, 3, 1) and volume 16123/6720. */
export function twistedBox(): Patch {
  const bottom = [1, 0, 0, 2, 0, 0, 1, 0.5, 0, 2, 1.5, 0, 0.5, 1, 0.5, 1.5, 2, 0.5, 0, 1, 2, 0, 2, 2];
  const top = [1, 0, 1, 2, 0, 1, 1, 0.5, 1, 2, 1.5, 1, 1, 1, 1.5, 1.5, 2, 1.5, 1, 1, 2, 1, 2, 2];
  return new Patch({ bases: [bezier(1), bezier(3), bezier(1)], points: [...bottom, ...top], spaceDimension: 3 });
}

/**
 * Sweeps a curve or surface along a straight line, which becomes the last direction.
 * @param offset - A vector, or a length along the axis that follows the patch's directions: y for a curve, z for a surface.
 */
export function extrude(patch: Patch, offset: number | readonly number[] = 1): Patch {
  checkSweepable(patch, "extrude");
  const vector = typeof offset === "number" ? [...patch.bases.map(() => 0), offset] : offset;
  checkPositive(Math.hypot(...vector), "the length of an extrusion");
  const { points, weights, spaceDimension } = embed(patch, Math.max(vector.length, patch.dimension + 1));
  return new Patch({
    bases: [...patch.bases, bezier(1)],
    points: [...points, ...points.map((x, i) => x + (vector[i % spaceDimension] ?? 0))],
    spaceDimension,
    weights: weights && [...weights, ...weights],
  });
}

export interface RevolveOptions {
  /** In radians, by default 2π. */
  readonly angle?: number;
  /** The direction of the axis. By default z for a curve, and y for a surface. */
  readonly axis?: readonly number[];
  /** A point on the axis, by default 0. */
  readonly origin?: readonly number[];
}

/**
 * Sweeps a curve or surface about an axis by the right-hand rule, in exact arcs of at most 90°. The angle becomes the
 * last direction. A curve in the xy plane that turns about z gives a planar patch.
 */
export function revolve(patch: Patch, options: RevolveOptions = {}): Patch {
  checkSweepable(patch, "revolve");
  const { angle = 2 * Math.PI, axis = patch.dimension === 1 ? [0, 0, 1] : [0, 1, 0], origin = [] } = options;
  if (!(angle > 0 && angle <= 2 * Math.PI * (1 + 1e-12))) {
    throw new RangeError(`the angle must be above 0 and at most 2π (radians), found ${angle}`);
  }
  checkPositive(Math.hypot(...axis), "the length of the axis");
  const unit = range(3).map((c) => (axis[c] ?? 0) / Math.hypot(...axis));
  const s = patch.dimension === 1 && patch.spaceDimension < 3 && unit[0] === 0 && unit[1] === 0 ? 2 : 3;
  const arcs = Math.max(1, Math.ceil(angle / (Math.PI / 2) - 1e-9));
  const half = angle / arcs / 2;
  const profile = embed(patch, 3).points;
  const points: number[] = [];
  const weights: number[] = [];
  for (let j = 0; j <= 2 * arcs; j++) {
    // The middle control point of an arc lies where the tangents at its ends meet.
    const weight = j % 2 ? Math.cos(half) : 1;
    const [cos, sin] = [Math.cos(j * half), Math.sin(j * half)].map((x) => (Math.abs(x) < 1e-15 ? 0 : x / weight));
    for (let i = 0; i < profile.length / 3; i++) {
      const arm = range(3).map((c) => profile[3 * i + c] - (origin[c] ?? 0));
      const [height, tangent] = [dot(arm, unit), cross(unit, arm)];
      for (let c = 0; c < s; c++) {
        points.push((origin[c] ?? 0) + height * unit[c] + cos * (arm[c] - height * unit[c]) + sin * tangent[c]);
      }
      weights.push(weight * (patch.weights?.[i] ?? 1));
    }
  }
  const bases = [...patch.bases, SplineBasis.uniform(2, arcs, { smoothness: 0 })];
  return new Patch({ bases, points, spaceDimension: s, weights });
}

function bezier(degree: number): SplineBasis {
  return SplineBasis.uniform(degree, 1);
}

function checkPositive(value: number, what: string): void {
  if (!(value > 0 && value < Infinity)) throw new RangeError(`${what} must be positive and finite, found ${value}`);
}

function checkSweepable(patch: Patch, verb: string): void {
  if (patch.dimension === 3) throw new RangeError(`cannot ${verb} a volume, only a curve or a surface`);
}
