// Where the data decide u·n on the whole boundary, they must let out what they let in, and the pressure has no level.
import { assembleLoad, expressionOf, integrate, mappedForm, type Space, value } from "@knotwork/assembly";
import { dot, isConstant, operation } from "@knotwork/expressions";
import { connectedPieces } from "@knotwork/geometry";
import { dot as dotVectors } from "@knotwork/linalg";
import { axesOf } from "./forms.js";
import { holdOnNormal, normal, normalPart, type SideGroup } from "./sides.js";
import type { StokesSpace } from "./space.js";

/** A connected piece whose pressure is fixed only up to a constant. */
export interface ClosedPiece {
  readonly patches: readonly number[];
  readonly groups: readonly SideGroup[];
}

export function closedPieces(space: Space, all: readonly SideGroup[]): ClosedPiece[] {
  return connectedPieces(space.domain).flatMap((patches) => {
    const members = new Set(patches);
    const groups = all
      .map((group) => ({ ...group, sides: group.sides.filter(({ patch }) => members.has(patch)) }))
      .filter(({ sides }) => sides.length > 0);
    return groups.every((group) => holdOnNormal(space, group) === "fixed") ? [{ patches, groups }] : [];
  });
}

/** Data and geometry that are rounded to five digits balance to this share of ∫|g|. */
const roundingShare = 3e-5;
/** Finer rules, whose disagreement shows what quadrature can make of data that jump. */
const extraPoints = [12, 19, 27, 36];

/** Refuses data whose net flux is beyond rounding and quadrature error. */
export function requireNoNetFlux(space: Space, { patches, groups }: ClosedPiece): void {
  const amounts = (extra: number): { net: number; gross: number } => {
    const finer = { ...space, quadraturePoints: space.quadraturePoints.map((count) => count + extra) };
    const totals = { net: 0, gross: 0 };
    for (const group of groups) {
      const given = group.value.map((entry) => expressionOf(entry ?? 0));
      if (given.every((entry) => isConstant(entry, 0))) continue;
      const speed = operation("sqrt", dot(given, given));
      const [net, gross] = integrate(finer, [normalPart(group), speed], { sides: group.sides });
      totals.net += net;
      totals.gross += gross;
    }
    return totals;
  };
  const { net, gross } = amounts(0);
  if (Math.abs(net) <= roundingShare * gross) return;
  const nets = extraPoints.map((extra) => amounts(extra).net);
  const amount = nets[nets.length - 1];
  if (Math.abs(amount) <= roundingShare * gross + 2 * (Math.max(...nets) - Math.min(...nets))) return;
  const { origins } = space.domain;
  const piece = patches.length < origins.length ? ` of the connected piece with patch ${origins[patches[0]]}` : "";
  throw new RangeError(
    `The velocity is given on the whole boundary${piece}, so inflow and outflow must balance, but there is a net ` +
      `${amount < 0 ? "inflow" : "outflow"} of ${Number(Math.abs(amount).toPrecision(4))}. ` +
      "Correct the data, or leave an outlet without a Dirichlet condition.",
  );
}

/**
 * Changes prescribed coefficients in proportion to their size, so that their net flux is 0 and walls stay tight. For
 * Raviart-Thomas, whose divergence would otherwise be the net flux over the volume.
 */
export function cancelNetFlux(space: StokesSpace, values: Float64Array): void {
  if (values.every((entry) => entry === 0)) return;
  const terms = axesOf(space).map((r) => ({ coefficient: normal[r], test: value(r) }));
  const fluxes = assembleLoad(space, mappedForm(space.mapping, [{ over: space.domain.outerSides, terms }]));
  const share = dotVectors(fluxes, values) / dotVectors(fluxes.map(Math.abs), values.map(Math.abs));
  for (let i = 0; i < values.length; i++) values[i] -= share * Math.sign(fluxes[i]) * Math.abs(values[i]);
}
