import { SingularMatrixError } from "@knotwork/linalg";
import type { Communicator } from "@knotwork/parallel";
import { CsrMatrix, directSolver, type SparseFactorization } from "@knotwork/sparse";
import { concatenate, placesOf } from "./arrays.js";
import type { Interfaces } from "./interfaces.js";
import type { Primal } from "./primals.js";
import { requireRegular } from "./regularity.js";

/** The assembled problem of the primals. Its vectors hold each subdomain's primals, one subdomain after another. */
export interface CoarseProblem {
  /** The primals of all ranks. */
  readonly count: number;
  readonly isDefinite: boolean;
  /** The norm of the scaled inverse: by about this much rounding errors grow. */
  readonly amplification: number;
  /** Takes the subdomains' contributions to the right-hand side to the values of their primals, in place. */
  solve(values: Float64Array): void;
  dispose(): void;
}

export interface CoarseOptions {
  /** Whether every rank factors the matrix, or only rank 0. */
  readonly onAllRanks: boolean;
  /** The norm of the scaled inverse from which the matrix counts as singular. */
  readonly limit: number;
}

/** One subdomain's block, and where its primals are in its rank's vectors. */
interface Block {
  readonly patch: number;
  readonly rank: number;
  readonly start: number;
  readonly keys: Float64Array;
  readonly entries: Float64Array;
}

/** From messages of the form: patch, count, keys, entries; and so on. */
function readBlocks(messages: readonly Float64Array[]): Block[] {
  const blocks: Block[] = [];
  for (const [rank, message] of messages.entries()) {
    for (let at = 0, start = 0; at < message.length; ) {
      const [patch, count] = message.subarray(at);
      const keys = message.subarray(at + 2, at + 2 + count);
      at += 2 + count + count ** 2;
      blocks.push({ patch, rank, start, keys, entries: message.subarray(at - count ** 2, at) });
      start += count;
    }
  }
  return blocks.sort((a, b) => a.patch - b.patch);
}

/** The factored matrix, on a rank that holds it. */
class Holder {
  readonly factors: SparseFactorization;
  readonly amplification: number;
  readonly #blocks: (Omit<Block, "keys" | "entries"> & { numbers: Int32Array })[];

  constructor(blocks: readonly Block[], limit: number) {
    const numberOf = placesOf(Int32Array.from(new Set(concatenate(blocks.map(({ keys }) => keys)))));
    this.#blocks = blocks.map(({ patch, rank, start, keys }) => {
      return { patch, rank, start, numbers: Int32Array.from(keys, (key) => numberOf.get(key) as number) };
    });
    const values = concatenate(blocks.map(({ entries }) => entries));
    const [rowIndices, columnIndices] = [new Int32Array(values.length), new Int32Array(values.length)];
    let end = 0;
    for (const { numbers } of this.#blocks) {
      for (const row of numbers) {
        rowIndices.fill(row, end, end + numbers.length);
        columnIndices.set(numbers, end);
        end += numbers.length;
      }
    }
    const matrix = CsrMatrix.fromTriplets({
      rows: numberOf.size,
      columns: numberOf.size,
      rowIndices,
      columnIndices,
      values,
    });
    this.factors = directSolver(matrix);
    try {
      this.amplification = requireRegular(this.factors.apply, matrix.diagonal(), limit);
    } catch (error) {
      this.factors.dispose();
      throw error;
    }
  }

  /** In place, on the vectors of all ranks. */
  solve(vectors: readonly Float64Array[]): void {
    const x = new Float64Array(this.factors.rows);
    for (const { rank, start, numbers } of this.#blocks)
      for (let i = 0; i < numbers.length; i++) x[numbers[i]] += vectors[rank][start + i];
    this.factors.solveMany(x, x);
    for (const { rank, start, numbers } of this.#blocks)
      for (let i = 0; i < numbers.length; i++) vectors[rank][start + i] = x[numbers[i]];
  }
}

/** Hands each rank its array of those that rank 0 has. */
function scatter(communicator: Communicator, vectors: readonly Float64Array[] | undefined, own: Float64Array): void {
  const nothing = new Float64Array(0);
  const messages = vectors?.map((send, rank) => ({ rank, send, receive: rank === 0 ? own : nothing }));
  communicator.exchange(messages ?? [{ rank: 0, send: nothing, receive: own }]).wait();
}

/**
 * Assembles the subdomains' blocks, in the order of the patches, and factors the sum.
 * @throws SingularMatrixError on all ranks alike.
 */
export function coarseProblem(
  { communicator, subdomains }: Interfaces,
  primals: readonly (readonly Primal[])[],
  blocks: readonly Float64Array[],
  { onAllRanks, limit }: CoarseOptions,
): CoarseProblem {
  const collect = (values: Float64Array) => (onAllRanks ? communicator.allGather(values) : communicator.gather(values));
  const messages = collect(
    concatenate(
      subdomains.flatMap(({ patch }, k) => [[patch, primals[k].length], primals[k].map(({ key }) => key), blocks[k]]),
    ),
  );
  let holder: Holder | undefined;
  try {
    holder = messages && new Holder(readBlocks(messages), limit);
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
  }
  const facts = Float64Array.of(
    holder?.factors.rows ?? -1,
    Number(holder?.factors.method === "cholesky"),
    holder?.amplification ?? 0,
  );
  communicator.broadcast(facts);
  if (facts[0] < 0) throw new SingularMatrixError("The coarse problem is singular.");
  return {
    count: facts[0],
    isDefinite: facts[1] === 1,
    amplification: facts[2],
    solve(values) {
      const vectors = collect(values);
      if (vectors) holder?.solve(vectors);
      if (vectors && onAllRanks) values.set(vectors[communicator.rank]);
      else scatter(communicator, vectors, values);
    },
    dispose: () => holder?.factors.dispose(),
  };
}
