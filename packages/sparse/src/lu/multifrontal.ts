// Multifrontal LU on the supernodes of A + Aᵀ (Duff and Reid, "The multifrontal solution of unsymmetric sets of linear
// equations"). A row that finds no safe pivot in its front is delayed: it moves to the parent's, with one column.
import { MemoryError, requireMemory } from "@knotwork/kernels";
import { workspaceLimitBytes } from "@knotwork/kernels/internal";
import type { CsrArrays } from "../csr-arrays.js";
import { outsidePatternError } from "../direct/analyze.js";
import { singularError } from "../direct/singularity.js";
import type { Supernodes } from "../direct/supernodes.js";
import { postorder } from "../postorder.js";
import { FactorStore, storedDoubles } from "./factor-store.js";
import { FrontStack, frontDoubles } from "./front-stack.js";

/** What a front leaves for its parent. The delayed rows and columns come first. */
interface Remainder {
  readonly offset: number;
  readonly delayed: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

interface Tree {
  readonly parents: Int32Array;
  readonly childCounts: Int32Array;
  readonly order: Int32Array;
}

function treeOf({ starts, rowStarts, rows, ordering }: Supernodes): Tree {
  const count = starts.length - 1;
  const supernodeOf = new Int32Array(ordering.length);
  for (let s = 0; s < count; s++) supernodeOf.fill(s, starts[s], starts[s + 1]);
  const parents = new Int32Array(count).map((_, s) =>
    rowStarts[s] < rowStarts[s + 1] ? supernodeOf[rows[rowStarts[s]]] : -1,
  );
  const childCounts = new Int32Array(count);
  for (const parent of parents) if (parent >= 0) childCounts[parent]++;
  return { parents, childCounts, order: postorder(parents) };
}

/** The doubles of the factor and of the stack if no pivot is delayed. */
function expectedDoubles({ starts, rowStarts }: Supernodes, { parents, order }: Tree): [number, number] {
  const waiting = new Float64Array(order.length);
  let [factor, top, peak] = [0, 0, 0];
  for (const s of order) {
    const [width, height] = [starts[s + 1] - starts[s], rowStarts[s + 1] - rowStarts[s]];
    factor += storedDoubles(width + height, width);
    peak = Math.max(peak, top + frontDoubles(width + height));
    top += height * height - waiting[s];
    if (parents[s] >= 0) waiting[parents[s]] += height * height;
  }
  return [factor, peak];
}

/** Sums fronts from the matrix and from their children. */
class Assembler {
  readonly #supernodes: Supernodes;
  readonly #stack: FrontStack;
  /** For each unknown: its row and its column in the front, and the last supernode whose front had it. */
  readonly #rowPlaces: Int32Array;
  readonly #columnPlaces: Int32Array;
  readonly #owners: Int32Array;

  constructor(supernodes: Supernodes, stack: FrontStack) {
    const size = supernodes.ordering.length;
    this.#supernodes = supernodes;
    this.#stack = stack;
    this.#rowPlaces = new Int32Array(size);
    this.#columnPlaces = new Int32Array(size);
    this.#owners = new Int32Array(size).fill(-1);
  }

  /** Opens the front of a supernode, with its unknowns in the stack's lists. Returns how many are fully summed. */
  assemble(s: number, children: readonly Remainder[], matrix: CsrArrays, transpose: CsrArrays): number {
    const { starts, rowStarts, rows: below, ordering } = this.#supernodes;
    const stack = this.#stack;
    const summed = children.reduce((count, { delayed }) => count + delayed, starts[s + 1] - starts[s]);
    const size = summed + rowStarts[s + 1] - rowStarts[s];
    const rows = new Int32Array(size);
    rows.set(ordering.subarray(starts[s], starts[s + 1]));
    for (let k = summed; k < size; k++) rows[k] = ordering[below[rowStarts[s] + k - summed]];
    const columns = rows.slice();
    let at = starts[s + 1] - starts[s];
    for (const child of children) {
      rows.set(child.rows.subarray(0, child.delayed), at);
      columns.set(child.columns.subarray(0, child.delayed), at);
      at += child.delayed;
    }
    for (let k = 0; k < size; k++) {
      this.#rowPlaces[rows[k]] = this.#columnPlaces[columns[k]] = k;
      this.#owners[rows[k]] = s;
    }

    const front = stack.open(size);
    this.#load(s, matrix, starts[s], front, size, 1);
    this.#load(s, transpose, starts[s + 1], front, 1, size);
    const [rowList, columnList] = stack.lists();
    for (const child of children) {
      for (let k = 0; k < child.rows.length; k++) {
        rowList[k] = this.#rowPlaces[child.rows[k]];
        columnList[k] = this.#columnPlaces[child.columns[k]];
      }
      stack.extend(child.offset, child.rows.length);
    }
    rowList.set(rows);
    columnList.set(columns);
    return summed;
  }

  /** Writes the entries of the supernode's rows whose columns have a position from `first` on. */
  #load(s: number, matrix: CsrArrays, first: number, front: Float64Array, rowStep: number, columnStep: number): void {
    const { rowStarts, columnIndices, values } = matrix;
    const { starts, ordering, positions } = this.#supernodes;
    const places = this.#rowPlaces;
    const owners = this.#owners;
    for (let position = starts[s]; position < starts[s + 1]; position++) {
      const i = ordering[position];
      const start = places[i] * rowStep;
      for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
        const j = columnIndices[k];
        if (positions[j] < first) continue;
        if (owners[j] === s) front[start + places[j] * columnStep] = values[k];
        else if (values[k] !== 0) throw first === starts[s] ? outsidePatternError(i, j) : outsidePatternError(j, i);
      }
    }
  }
}

export function factorFronts(
  matrix: CsrArrays,
  transpose: CsrArrays,
  supernodes: Supernodes,
  shelfBytes?: number,
): FactorStore {
  const tree = treeOf(supernodes);
  const [factorDoubles, stackDoubles] = expectedDoubles(supernodes, tree);
  const purpose = `The LU factorization of ${matrix.rows} unknowns`;
  requireMemory(8 * (factorDoubles + stackDoubles), purpose, "Use an iterative solver.");
  if (8 * stackDoubles > 0.95 * workspaceLimitBytes) {
    throw new MemoryError(`${purpose} needs more than 4 GiB for its dense fronts. Use an iterative solver.`);
  }
  const store = new FactorStore(matrix.rows, factorDoubles, shelfBytes);
  const stack = new FrontStack(matrix.rows, stackDoubles);
  const assembler = new Assembler(supernodes, stack);
  const remainders: Remainder[] = [];
  try {
    for (const s of tree.order) {
      const children = remainders.splice(remainders.length - tree.childCounts[s]);
      const summed = assembler.assemble(s, children, matrix, transpose);
      const pivots = stack.factor(summed);
      const [rows, columns] = stack.lists();
      if (tree.parents[s] < 0 && pivots < summed) throw singularError(columns[pivots]);
      if (pivots > 0) store.add(...stack.factors(pivots), rows, columns);
      const offset = children[0]?.offset ?? stack.top;
      stack.close(pivots, offset);
      if (tree.parents[s] < 0) continue;
      remainders.push({ offset, delayed: summed - pivots, rows: rows.slice(pivots), columns: columns.slice(pivots) });
    }
    return store;
  } catch (error) {
    store.dispose();
    throw error;
  } finally {
    stack.dispose();
  }
}
