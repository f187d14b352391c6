import { type Domain, isCollapsed, type PatchSide, sideDirection, sideIsUpper } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import { type Place, show, showList } from "../place.js";
import { mapping, oneOrMore, union } from "../schema/collections.js";
import { type Formula, formula } from "../schema/formula.js";
import { integer, type Located, located, refine, type Schema, text } from "../schema/values.js";
import { suggestion } from "../suggest.js";
import { shareWhere } from "./where.js";

/** A word or name, a boundary number, a side of a patch in the file, or a condition on points. */
export type Selector = Located<string | number | PatchSide | { readonly where: Formula }>;

export function selectorsSchema(): Schema<Selector[]> {
  const keys = mapping<{ patch?: number; side?: number; where?: Formula }>({
    patch: integer(0, 1e9),
    side: integer(1, 6),
    where: formula({ onBoundary: true }),
  });
  const compound = refine(keys, ({ patch, side, where }, place) => {
    if (where && patch === undefined && side === undefined) return { where };
    if (!where && patch !== undefined && side !== undefined) return { patch, side };
    throw place.error("expected both patch and side, or where alone (its formula may use patch)");
  });
  return oneOrMore(located(union(text("all, rest or a boundary's name"), integer(0, 1e9), compound)));
}

/** A number for each side of a domain, which sorts by patch. */
export const sideKey = ({ patch, side }: PatchSide): number => 8 * patch + side;

/** Finds the sides that selectors mean. Only outer sides with a measure can carry a condition. */
export class SideFinder {
  /** Outer sides that are not collapsed. */
  readonly open: readonly PatchSide[];
  readonly #domain: Domain;
  readonly #openKeys: Set<number>;
  readonly #warn: (message: string) => void;

  constructor(domain: Domain, warn: (message: string) => void) {
    this.#domain = domain;
    this.#warn = warn;
    this.open = domain.outerSides.filter(({ patch, side }) => !isCollapsed(domain.patches[patch], side));
    this.#openKeys = new Set(this.open.map(sideKey));
  }

  /** The sides of all selectors, each once. `rest` stands for the sides given; without them it is refused. */
  find(selectors: readonly Selector[], rest?: readonly PatchSide[]): PatchSide[] {
    const sides = selectors.flatMap((selector) => this.#match(selector, rest));
    return [...new Map(sides.map((side) => [sideKey(side), side])).values()];
  }

  /** Like `find`, but `{patch, side}` may also name an interface or a collapsed side. */
  findAnywhere(selectors: readonly Selector[]): PatchSide[] {
    return selectors.flatMap((selector) => {
      const { value, place } = selector;
      return typeof value === "object" && "side" in value ? this.#pieces(value, place) : this.find([selector]);
    });
  }

  /** A side as the user knows it, by the patch of the file. */
  describe({ patch, side }: PatchSide): string {
    return describeSide({ patch: this.#domain.origins[patch], side });
  }

  #match({ value, place }: Selector, rest: readonly PatchSide[] | undefined): readonly PatchSide[] {
    if (value === "all") {
      if (this.open.length > 0) return this.open;
      throw place.error("all matches nothing: the domain has no boundary");
    }
    if (value === "rest") {
      if (!rest) throw place.error("rest cannot be used here; name the sides");
      if (rest.length > 0) return rest;
      throw place.error("rest matches nothing: no side is left over by the other entries");
    }
    if (typeof value !== "object") return this.#boundary(value, place);
    if ("where" in value) return this.#where(value.where);
    return this.#usable(this.#pieces(value, place), describeSide(value), place);
  }

  #boundary(label: string | number, place: Place): PatchSide[] {
    const { boundaries } = this.#domain;
    const plain = (name: string | undefined): string | undefined => name?.normalize().trim();
    let found = typeof label === "string" ? boundaries.filter(({ name }) => plain(name) === plain(label)) : [];
    if (found.length === 0) found = boundaries.filter(({ number }) => String(number) === String(label));
    if (found.length > 0)
      return this.#usable(
        found.flatMap(({ sides }) => sides),
        `boundary ${show(label)}`,
        place,
      );
    const names = boundaries.flatMap(({ name }) => name ?? []);
    const known = boundaries.map(({ number, name }) => (name ? `${number} ${show(name)}` : number));
    let advice = typeof label === "string" ? suggestion(label, ["all", "rest", ...names]) : "";
    if (/^\d+[\s,]/.test(String(label))) advice = "; write a list as [1, 2]";
    throw place.error(
      `${show(label)} matches no boundary${advice} (the geometry has ${showList(known) || "none"}; "knotwork inspect" shows where they lie)`,
    );
  }

  /** The sides into which a side of the file has been split. */
  #pieces({ patch, side }: PatchSide, place: Place): PatchSide[] {
    const { origins, dimension, patches } = this.#domain;
    const sides = origins.flatMap((origin, piece) => (origin === patch ? [{ patch: piece, side }] : []));
    const name = describeSide({ patch, side });
    if (sides.length === 0)
      throw place.error(`${name} matches nothing: patches are numbered 0 to ${new Set(origins).size - 1}`);
    if (side > 2 * dimension) throw place.error(`${name} matches nothing: sides are numbered 1 to ${2 * dimension}`);
    // Pieces keep their parameters, so the outermost ones lie on the side.
    const heights = sides.map((piece) => {
      const { start, end } = patches[piece.patch].bases[sideDirection(side)];
      return sideIsUpper(side) ? end : -start;
    });
    const outermost = heights.reduce((a, b) => Math.max(a, b));
    return sides.filter((_, i) => heights[i] === outermost);
  }

  #usable(sides: readonly PatchSide[], name: string, place: Place): PatchSide[] {
    const usable = sides.filter((side) => this.#openKeys.has(sideKey(side)));
    if (usable.length > 0) return usable;
    const outer = new Set(this.#domain.outerSides.map(sideKey));
    const cause = sides.some((side) => outer.has(sideKey(side)))
      ? "it is collapsed, and a side with no length or area takes no condition"
      : "it is a seam, an interface or periodic, and so lies inside the domain";
    throw place.error(`${name} matches nothing on the boundary: ${cause}`);
  }

  #where({ value, place }: Formula): PatchSide[] {
    const shares = this.open.map(shareWhere(this.#domain, value));
    const sides = this.open.filter((_, i) => shares[i] === 1);
    // A condition such as x < 0.01 holds on a sliver of the neighbouring sides, which is not worth a word.
    const partly = this.open.filter((_, i) => shares[i] > 0.2 && shares[i] < 1).map((side) => this.describe(side));
    const parts = `only on a part of ${showList([...new Set(partly)], 4)}`;
    const advice = "a side is taken whole or not at all, and geometry.split makes smaller ones";
    if (sides.length === 0) {
      throw place.error(
        `matches nothing: the formula holds ${partly.length > 0 ? `${parts}; ${advice}` : "throughout no side"}`,
      );
    }
    if (partly.length > 0) this.#warn(`${place.label}: the formula holds ${parts}, which is left out; ${advice}`);
    return sides;
  }
}
