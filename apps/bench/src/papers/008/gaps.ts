// Domains whose patches miss each other, and diffusion on them. Sides are still paired by their parameters.
import * as iga from "@knotwork/assembly";
import { multiply } from "@knotwork/expressions";
import * as geometry from "@knotwork/geometry";
import type { IetiProblem } from "@knotwork/ieti";
import { dgForm, type Experiment, penaltyRate, spaceOn } from "./yeti.js";

/** The patches at degree 2 with at least two elements a direction, so that their sides have inner control points. */
export function biquadratic(patches: readonly geometry.Patch[]): geometry.Domain {
  return geometry.createDomain(
    patches.map((patch) => {
      const elevated = geometry.elevatePatch(
        patch,
        patch.bases.map(({ degree }) => 2 - degree),
      );
      return geometry.refinePatch(
        elevated,
        patch.bases.map(({ elementCount }) => (elementCount === 1 ? 2 : 1)),
      );
    }),
  );
}

/**
 * Moves the inner control points of both sides of each interface along their normals.
 * @param outwards - By how much, for an interface and a point: positive for an overlap, negative for a gap.
 */
export function withGaps(
  domain: geometry.Domain,
  outwards: (face: number, point: Float64Array) => number,
): geometry.Domain {
  const d = domain.dimension;
  const moved = domain.patches.map(({ points }) => points.slice());
  for (const [face, { first, second }] of domain.interfaces.entries()) {
    for (const { patch, side } of [first, second]) {
      const map = domain.patches[patch];
      const along = geometry.tangentialDirections(d, side);
      const { normals } = geometry.mapSide(
        map,
        side,
        along.map((k) => [(map.bases[k].start + map.bases[k].end) / 2]),
      );
      const rim = along.flatMap((k) => [1, 2].flatMap((end) => [...geometry.sideIndices(map.sizes, 2 * k + end)]));
      for (const i of geometry.sideIndices(map.sizes, side)) {
        const amount = rim.includes(i) ? 0 : outwards(face, map.points.subarray(i * d, (i + 1) * d));
        for (let k = 0; k < d; k++) moved[patch][i * d + k] += amount * normals[k];
      }
    }
  }
  return { ...domain, patches: domain.patches.map((patch, k) => new geometry.Patch({ ...patch, points: moved[k] })) };
}

export interface Example extends Pick<Experiment, "p" | "knots"> {
  readonly domain: geometry.Domain;
  readonly alpha: iga.Formula;
  /** Chosen by patch, as overlapping patches reach across. */
  readonly exact: iga.Formula;
}

/** With Dirichlet data all round, imposed weakly. */
export function gapProblem(example: Example): IetiProblem {
  const { domain, p, exact } = example;
  const space = spaceOn(domain, domain, { ...example, dg: true });
  const alpha = iga.expressionOf(example.alpha);
  const inside = iga.diffusionForm(space, alpha);
  // The thesis does not define h. Four times the stated penalty, as in the author's program, gives the tables in 2D.
  // In 3D, where κ grows in proportion to the penalty, the stated one does.
  const rate = multiply(domain.dimension === 2 ? 4 : 1, penaltyRate(domain, p));
  const weak = iga.nitscheForms(space, inside, domain.outerSides, exact, { penalty: multiply(alpha, rate) });
  return {
    space,
    form: [...dgForm(space, alpha, rate), ...weak.form],
    load: [...iga.loadForm(space, iga.sourceOf(inside, [exact])), ...weak.load],
  };
}
