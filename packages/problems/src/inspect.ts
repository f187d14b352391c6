import {
  type Boundary,
  type BoundingBox,
  boundingBox,
  connectedPieces,
  type Defect,
  type Domain,
  type Interface,
  isCollapsed,
  mapGrid,
  measure,
  type Patch,
  type PatchSide,
  sideDirection,
  sideIsUpper,
  splitAtJunctions,
} from "@knotwork/geometry";
import { sideId } from "@knotwork/geometry/internal";
import { describeFold, describeShell, type Irregularity, irregularities } from "./geometry/faults.js";
import { loadGeometry, type ReadFile } from "./geometry/load.js";
import type { Problem } from "./problem.js";

export interface PatchSummary {
  readonly degrees: readonly number[];
  readonly elements: readonly number[];
  readonly controlPoints: readonly number[];
  readonly rational: boolean;
  readonly leftHanded: boolean;
  readonly measure: number;
  /** The image of the middle of the parameter ranges. */
  readonly middle: readonly number[];
}

export interface SideSummary extends PatchSide {
  /** The numbers of the boundaries that hold the side. */
  readonly boundaries: readonly number[];
  readonly collapsed: boolean;
  readonly middle: readonly number[];
  /** Around sample points of the side. */
  readonly boundingBox: BoundingBox;
}

/** What a user needs to know of a geometry to write its boundary conditions. Plain data, fit for JSON. */
export interface Inspection {
  readonly dimension: number;
  readonly spaceDimension: number;
  readonly patches: number;
  readonly interfaces: number;
  readonly connectedPieces: number;
  readonly measure: number;
  /** Around the control points. */
  readonly boundingBox: BoundingBox;
  readonly tolerance: number;
  /** Whether a problem on it is accepted with no further options. */
  readonly solvable: boolean;
  readonly patchList: readonly PatchSummary[];
  readonly interfaceList: readonly Interface[];
  readonly boundaries: readonly Boundary[];
  /** The outer sides, in the order of their boundaries. */
  readonly sides: readonly SideSummary[];
  readonly defects: readonly Defect[];
  readonly folds: readonly Irregularity[];
  readonly singularities: readonly Irregularity[];
  /** Also a sentence for each defect and fold. */
  readonly warnings: readonly string[];
}

/** Points at these fractions of each parameter range; on a side, the normal direction stays at its end. */
function pointsOn(patch: Patch, fractions: readonly number[], side?: number): Float64Array {
  const grid = patch.bases.map(({ start, end }, k) => {
    if (side && k === sideDirection(side)) return [sideIsUpper(side) ? end : start];
    return fractions.map((t) => Math.min(end, start + t * (end - start)));
  });
  return mapGrid(patch, grid, 0).positions;
}

function summarizeSides({ patches, outerSides, boundaries, spaceDimension }: Domain): SideSummary[] {
  const numbers = new Map(outerSides.map((side): [number, number[]] => [sideId(side), []]));
  for (const { number, sides } of boundaries) for (const side of sides) numbers.get(sideId(side))?.push(number);
  const fractions = Array.from({ length: 17 }, (_, i) => i / 16);
  const summaries = outerSides.map(({ patch, side }) => {
    const samples = pointsOn(patches[patch], fractions, side);
    const coordinates = Array.from({ length: spaceDimension }, (_, c) =>
      samples.filter((_, i) => i % spaceDimension === c),
    );
    return {
      patch,
      side,
      boundaries: numbers.get(sideId({ patch, side })) ?? [],
      collapsed: isCollapsed(patches[patch], side),
      middle: [...pointsOn(patches[patch], [0.5], side)],
      boundingBox: { min: coordinates.map((x) => Math.min(...x)), max: coordinates.map((x) => Math.max(...x)) },
    };
  });
  const first = (side: SideSummary): number => side.boundaries[0] ?? Number.MAX_SAFE_INTEGER;
  return summaries.sort((a, b) => first(a) - first(b));
}

/** @param warnings - Those from reading the geometry. */
export function inspectDomain(domain: Domain, warnings: readonly string[] = domain.warnings): Inspection {
  const { dimension, spaceDimension, defects } = domain;
  const patchList = domain.patches.map((patch) => ({
    degrees: patch.bases.map((basis) => basis.degree),
    elements: patch.bases.map((basis) => basis.elementCount),
    controlPoints: patch.sizes,
    rational: patch.weights !== undefined,
    leftHanded: patch.orientation < 0,
    measure: measure(patch),
    middle: [...pointsOn(patch, [0.5])],
  }));
  const irregular = irregularities(domain);
  const folds = irregular.filter(({ kind }) => kind === "folded");
  const faults = [describeShell(domain) ?? [], folds.map((fold) => describeFold(domain, fold))].flat();
  const repairable = defects.length > 0 && splitAtJunctions(domain).defects.length === 0;
  const repair = repairable ? ["a solve repairs these T-junctions by splitting patches"] : [];
  return {
    dimension,
    spaceDimension,
    patches: patchList.length,
    interfaces: domain.interfaces.length,
    connectedPieces: connectedPieces(domain).length,
    measure: patchList.reduce((sum, patch) => sum + patch.measure, 0),
    boundingBox: boundingBox(domain),
    tolerance: domain.tolerance,
    solvable: faults.length === 0 && (defects.length === 0 || repairable),
    patchList,
    interfaceList: domain.interfaces,
    boundaries: domain.boundaries,
    sides: summarizeSides(domain),
    defects,
    folds,
    singularities: irregular.filter(({ kind }) => kind === "singular"),
    warnings: [...faults, ...warnings, ...defects.map(({ message }) => message), ...repair],
  };
}

/** Inspects the geometry of a problem as selectors number it, that is before any split. */
export function inspectProblem(problem: Problem, { readFile }: { readonly readFile?: ReadFile } = {}): Inspection {
  const { domain, warnings } = loadGeometry(problem.sections.geometry, problem.place.at("geometry"), readFile);
  return inspectDomain(domain, warnings);
}
