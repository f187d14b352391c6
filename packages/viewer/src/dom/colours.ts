import { interpolateInferno, interpolateRdBu, interpolateViridis, schemePastel1 } from "d3-scale-chromatic";

export interface ColourMap {
  readonly name: string;
  /** The CSS colour at a share from 0 to 1. */
  at(share: number): string;
  /** Its middle should stand for zero. */
  readonly centred?: boolean;
}

export const colourMaps: readonly ColourMap[] = [
  { name: "viridis", at: interpolateViridis },
  { name: "inferno", at: interpolateInferno },
  { name: "blue–red", at: (share) => interpolateRdBu(1 - share), centred: true },
];

/** The first six are Okabe and Ito's, which most colour-blind readers can tell apart. */
const distinct = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b4fc9", "#8c6d31", "#a3194d"];

export const grey = "#9aa1ab";
export const lineColour = (index: number | undefined): string =>
  index === undefined ? grey : distinct[index % distinct.length];
export const patchColour = (patch: number): string => schemePastel1[(patch + 1) % schemePastel1.length];
