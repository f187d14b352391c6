import { Program } from "@knotwork/kernels";
import type { LinearOperator } from "@knotwork/linalg";
import { checkLength } from "@knotwork/linalg/internal";
import type { CsrMatrix } from "@knotwork/sparse";
import type { Port } from "../grid/piece-sweep.js";
import { gather, scatter } from "../grid/window.js";
import { remembered } from "../memo.js";
import { gatherIndices, placesIn } from "../space/index-box.js";
import { forEachDiagonal, type Part } from "./part.js";
import { blocksToCsr, type CsrStorage, entryCount } from "./to-csr.js";

/** A bilinear form on a space: row = test function, column = trial function. Each patch keeps its own fast product. */
export interface FormOperator extends LinearOperator {
  /** Whether the matrix is symmetric, up to rounding. That of weighted quadrature never is. */
  readonly symmetric: boolean;
  /** Whether some of its entries are not stored, so that there is no `toCsr` and no relaxation. */
  readonly isMatrixFree: boolean;
  /** The entries that are stored, patch by patch; 0 if the operator is matrix-free. */
  readonly storedEntries: number;
  diagonal(): Float64Array;
  /** The rows and columns of the listed functions, in that order. It shares this operator's memory. */
  restrict(rows: Int32Array, columns?: Int32Array): FormOperator;
  /** One global sparse matrix. Refused by a matrix-free operator. With `storage` it lasts until that is used again. */
  toCsr(storage?: CsrStorage): CsrMatrix;
  dispose(): void;
}

/** Takes a port's numbering in the whole space to that of a restricted operator. */
type Renumber = (port: Port) => Port;

function renumbering(before: Renumber, kept: Int32Array, size: number): Renumber {
  const places = placesIn(kept, size);
  const renumbered = new WeakMap<Int32Array, Int32Array>();
  return (port) => ({
    ...port,
    dofs: remembered(renumbered, port.dofs, () => gatherIndices(places, before(port).dofs)),
  });
}

interface View {
  readonly rows: number;
  readonly columns: number;
  readonly symmetric: boolean;
  readonly test: Renumber;
  readonly trial: Renumber;
}

/** What an operator consists of, and how it numbers the functions of its parts. */
export interface Anatomy extends View {
  readonly parts: readonly Part[];
}

const anatomies = new WeakMap<FormOperator, Anatomy>();

export function anatomyOf(operator: FormOperator): Anatomy {
  const anatomy = anatomies.get(operator);
  if (anatomy) return anatomy;
  throw new RangeError("The operator must come from assemble, or be a restriction of one that does.");
}

/** The sum of parts that have been set up. */
export function formOperator(parts: readonly Part[], size: number, symmetric: boolean): FormOperator {
  const product = Program.together(parts.map((part) => part.product.program));
  let verified = false;

  const operatorOf = ({ rows, columns, symmetric, test, trial }: View): FormOperator => {
    const inputs = parts.flatMap(({ sweep, inputs }) => inputs.map((port) => ({ sweep, port: trial(port) })));
    const outputs = parts.flatMap(({ sweep, outputs }) => outputs.map((port) => ({ sweep, port: test(port) })));
    const apply = (x: Float64Array, y: Float64Array): void => {
      checkLength("x", x, columns);
      checkLength("y", y, rows);
      for (const { sweep, port } of inputs) gather(port, x, sweep.view(port));
      product.run();
      if (!verified) for (const part of parts) part.product.verify();
      verified = true;
      y.fill(0);
      for (const { sweep, port } of outputs) scatter(port, sweep.view(port), y);
    };
    const operator: FormOperator = {
      rows,
      columns,
      symmetric,
      isMatrixFree: parts.some(({ blocks }) => !blocks),
      storedEntries: entryCount(parts.flatMap(({ blocks = [] }) => blocks)),
      apply,
      ...(symmetric && { applyTranspose: apply }),
      diagonal() {
        if (test !== trial)
          throw new RangeError("An operator whose rows and columns are different functions has no diagonal.");
        const entries = new Float64Array(rows);
        forEachDiagonal(parts, (port, values) => scatter(test(port), values, entries, 2));
        return entries;
      },
      restrict(keptRows, keptColumns = keptRows) {
        const isSquare = keptRows === keptColumns && test === trial;
        const ofRows = renumbering(test, keptRows, rows);
        const ofColumns = isSquare ? ofRows : renumbering(trial, keptColumns, columns);
        return operatorOf({
          rows: keptRows.length,
          columns: keptColumns.length,
          symmetric: symmetric && isSquare,
          test: ofRows,
          trial: ofColumns,
        });
      },
      toCsr(storage) {
        if (operator.isMatrixFree)
          throw new RangeError("A matrix-free operator has no entries. Assemble it with the method gauss.");
        const blocks = parts.flatMap(({ blocks = [] }) =>
          blocks.map((block) => ({ ...block, test: test(block.test), trial: trial(block.trial) })),
        );
        return blocksToCsr(blocks, rows, columns, storage);
      },
      dispose() {
        for (const { sweep } of parts) sweep.workspace.dispose();
      },
    };
    anatomies.set(operator, { parts, rows, columns, symmetric, test, trial });
    return operator;
  };
  const unchanged: Renumber = (port) => port;
  return operatorOf({ rows: size, columns: size, symmetric, test: unchanged, trial: unchanged });
}
