// The sizes of IETI-DP on any number of ranks, counted in one process from the real tearing and without a matrix.
import { type Constraints, dirichletConstraints, type Space } from "@knotwork/assembly";
import { serialCommunicator } from "@knotwork/parallel";
import { analyze, CsrMatrix } from "@knotwork/sparse";
import { placesOf } from "./core/arrays.js";
import { flagsOf } from "./core/core.js";
import { dealPatches } from "./core/deal.js";
import { defaultPrimals } from "./core/dual-primal.js";
import { Interfaces } from "./core/interfaces.js";
import { choosePrimals, type Primal, type PrimalKind } from "./core/primals.js";
import { findSubdomains, type Subdomain } from "./core/subdomains.js";

export interface RankCensus {
  /** The unknowns that each of its subdomains shares with others. */
  readonly shared: readonly number[];
  /** Its subdomains' primals, each counted for every holder: what it adds to a coarse right-hand side. */
  readonly primals: number;
  /** By neighbouring rank, the numbers that go there in one exchange. */
  readonly messages: ReadonlyMap<number, number>;
}

export interface IetiCensus {
  /** The unknowns of all subdomains, with a primal vertex counted once. */
  readonly tornUnknowns: number;
  readonly primalCount: number;
  /** The entries of the coarse problem's Cholesky factor. */
  coarseEntries(): number;
  /** With the patches dealt out to so many ranks. */
  ranks(count: number): RankCensus[];
}

/** The unknowns that no other subdomain has. */
function interiorCount(space: Space, isFree: Uint8Array, subdomains: readonly Subdomain[]): number {
  const isInterior = isFree.slice();
  for (const { shared } of subdomains) for (const dof of shared) isInterior[dof] = 0;
  let count = 0;
  for (let dof = 0; dof < space.size; dof++) count += isInterior[dof];
  return count;
}

function coarsePattern(primals: readonly (readonly Primal[])[], numberOf: ReadonlyMap<number, number>): CsrMatrix {
  const blocks = primals.map((list) => list.map(({ key }) => numberOf.get(key) as number));
  const rowIndices = Int32Array.from(blocks.flatMap((block) => block.flatMap((row) => block.map(() => row))));
  const columnIndices = Int32Array.from(blocks.flatMap((block) => block.flatMap(() => block)));
  const values = new Float64Array(rowIndices.length).fill(1);
  return CsrMatrix.fromTriplets({ rows: numberOf.size, columns: numberOf.size, rowIndices, columnIndices, values });
}

export function ietiCensus(
  space: Space,
  constraints: Constraints = dirichletConstraints(space),
  kinds: readonly PrimalKind[] = defaultPrimals,
): IetiCensus {
  const isFree = flagsOf(constraints.unknowns, space.size);
  const subdomains = findSubdomains(space, isFree, 0, 1);
  const interfaces = new Interfaces(subdomains, subdomains.length, serialCommunicator());
  const primals = choosePrimals(space, interfaces, kinds);
  const vertices = choosePrimals(
    space,
    interfaces,
    kinds.filter((kind) => kind === "vertices"),
  ).flat();
  const repeats = vertices.length - new Set(vertices.map(({ key }) => key)).size;
  const numberOf = placesOf(Int32Array.from(new Set(primals.flat().map(({ key }) => key))));
  return {
    tornUnknowns: interiorCount(space, isFree, subdomains) + interfaces.sharedSize - repeats,
    primalCount: numberOf.size,
    coarseEntries: () => analyze(coarsePattern(primals, numberOf)).factorEntries,
    ranks(count) {
      if (!Number.isInteger(count) || count < 1)
        throw new RangeError(`The number of ranks must be a whole number from 1, not ${count}.`);
      const owners = dealPatches(space, count);
      const ranks = Array.from({ length: count }, () => ({
        shared: [] as number[],
        primals: 0,
        messages: new Map<number, number>(),
      }));
      for (const { patch, shared, links } of subdomains) {
        const own = ranks[owners[patch]];
        own.shared.push(shared.length);
        own.primals += primals[patch].length;
        for (const { patch: other, places } of links) {
          const to = owners[other];
          if (to !== owners[patch]) own.messages.set(to, (own.messages.get(to) ?? 0) + places.length);
        }
      }
      return ranks;
    },
  };
}
