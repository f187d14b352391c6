import type { LinearOperator } from "./operator.js";
import { axpy, checkLength, scaleVector } from "./vector.js";

// A composed operator borrows its parts: it has no `dispose`, and whoever made the parts disposes of them.

type Apply = LinearOperator["apply"];

/** An operator from a function that overwrites `y` with A x. It checks the lengths of its arguments. */
export function operatorFromFunction(
  rows: number,
  columns: number,
  apply: Apply,
  extras: Pick<LinearOperator, "applyTranspose" | "diagonal" | "dispose"> = {},
): LinearOperator {
  const checked =
    (action: Apply, inputs: number, outputs: number): Apply =>
    (x, y) => {
      checkLength("The operator's input", x, inputs);
      checkLength("The operator's output", y, outputs);
      action(x, y);
    };
  const operator: LinearOperator = { rows, columns, apply: checked(apply, columns, rows) };
  if (extras.applyTranspose) operator.applyTranspose = checked(extras.applyTranspose, rows, columns);
  if (extras.diagonal) operator.diagonal = extras.diagonal;
  if (extras.dispose) operator.dispose = extras.dispose;
  return operator;
}

/** A x in a new array. */
export function applyOperator(operator: LinearOperator, x: Float64Array): Float64Array {
  checkLength("The operator's input", x, operator.columns);
  const y = new Float64Array(operator.rows);
  operator.apply(x, y);
  return y;
}

export function identityOperator(size: number): LinearOperator {
  const copy: Apply = (x, y) => y.set(x);
  const diagonal = () => new Float64Array(size).fill(1);
  return operatorFromFunction(size, size, copy, { applyTranspose: copy, diagonal });
}

/** y[i] = entries[i] x[i]. The array is not copied. */
export function diagonalOperator(entries: Float64Array): LinearOperator {
  const n = entries.length;
  const apply: Apply = (x, y) => {
    for (let i = 0; i < n; i++) y[i] = entries[i] * x[i];
  };
  return operatorFromFunction(n, n, apply, { applyTranspose: apply, diagonal: () => entries.slice() });
}

/** Aᵀ, for an operator that has `applyTranspose`. */
export function transposedOperator(operator: LinearOperator): LinearOperator {
  if (!operator.applyTranspose) throw new RangeError("transposedOperator: the operator has no applyTranspose");
  return operatorFromFunction(operator.columns, operator.rows, operator.applyTranspose.bind(operator), {
    applyTranspose: operator.apply.bind(operator),
    diagonal: operator.diagonal?.bind(operator),
  });
}

/** Builds the product from `parts`, and the transposed one from their transposes if all have one. */
export function composeOperators(
  rows: number,
  columns: number,
  parts: readonly LinearOperator[],
  build: (parts: readonly LinearOperator[], transposed: boolean) => Apply,
  diagonal?: (diagonals: Float64Array[]) => Float64Array,
): LinearOperator {
  const transposable = parts.every((part) => part.applyTranspose);
  const hasDiagonal = diagonal && parts.every((part) => part.diagonal);
  return operatorFromFunction(rows, columns, build(parts, false), {
    applyTranspose: transposable ? build(parts.map(transposedOperator), true) : undefined,
    diagonal: hasDiagonal ? () => diagonal(parts.map((part) => part.diagonal?.() as Float64Array)) : undefined,
  });
}

/** factor · A. */
export function scaledOperator(factor: number, operator: LinearOperator): LinearOperator {
  return sumOperator([operator], [factor]);
}

/** Σ factors[k] · terms[k]; the factors default to 1. */
export function sumOperator(
  terms: readonly LinearOperator[],
  factors: readonly number[] = terms.map(() => 1),
): LinearOperator {
  if (terms.length === 0) throw new RangeError("sumOperator needs at least one term");
  checkLength("sumOperator: the list of factors", factors, terms.length);
  const { rows, columns } = terms[0];
  terms.forEach((term, k) => {
    if (term.rows === rows && term.columns === columns) return;
    throw new RangeError(`sumOperator: term ${k} is ${term.rows} × ${term.columns}, term 0 is ${rows} × ${columns}`);
  });
  const build = (parts: readonly LinearOperator[]): Apply => {
    let work: Float64Array | undefined;
    return (x, y) => {
      parts[0].apply(x, y);
      if (factors[0] !== 1) scaleVector(factors[0], y);
      for (let k = 1; k < parts.length; k++) {
        work ??= new Float64Array(y.length);
        parts[k].apply(x, work);
        axpy(factors[k], work, y);
      }
    };
  };
  return composeOperators(rows, columns, terms, build, (diagonals) => {
    const sum = new Float64Array(diagonals[0].length);
    for (let k = 0; k < terms.length; k++) axpy(factors[k], diagonals[k], sum);
    return sum;
  });
}

/** factors[0] · factors[1] · …, as written: the last factor is applied first. */
export function productOperator(factors: readonly LinearOperator[]): LinearOperator {
  if (factors.length === 0) throw new RangeError("productOperator needs at least one factor");
  for (let k = 1; k < factors.length; k++) {
    if (factors[k - 1].columns === factors[k].rows) continue;
    throw new RangeError(
      `productOperator: factor ${k - 1} has ${factors[k - 1].columns} columns, factor ${k} has ${factors[k].rows} rows`,
    );
  }
  return composeOperators(factors[0].rows, factors[factors.length - 1].columns, factors, (parts, transposed) => {
    const steps = transposed ? parts : parts.toReversed();
    const work: Float64Array[] = [];
    return (x, y) => {
      const last = steps.length - 1;
      for (let k = 0; k <= last; k++) {
        if (k < last) work[k] ??= new Float64Array(steps[k].rows);
        steps[k].apply(k === 0 ? x : work[k - 1], k === last ? y : work[k]);
      }
    };
  });
}

/** The blocks act on consecutive pieces of the vector. They may be rectangular, and one may appear several times. */
export function blockDiagonalOperator(blocks: readonly LinearOperator[]): LinearOperator {
  const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
  const columns = blocks.reduce((sum, block) => sum + block.columns, 0);
  const build =
    (parts: readonly LinearOperator[]): Apply =>
    (x, y) => {
      let row = 0;
      let column = 0;
      for (const part of parts) {
        part.apply(x.subarray(column, column + part.columns), y.subarray(row, row + part.rows));
        row += part.rows;
        column += part.columns;
      }
    };
  const join = (diagonals: Float64Array[]) => {
    const all = new Float64Array(rows);
    let row = 0;
    for (const piece of diagonals) {
      all.set(piece, row);
      row += piece.length;
    }
    return all;
  };
  const square = blocks.every((block) => block.rows === block.columns);
  return composeOperators(rows, columns, blocks, build, square ? join : undefined);
}

/** Throws a RangeError that names `what` unless the operator or matrix is `size` × `size`. */
export function checkSquare(what: string, shape: { rows: number; columns: number }, size: number = shape.rows): void {
  if (shape.rows === size && shape.columns === size) return;
  throw new RangeError(`${what} is ${shape.rows} × ${shape.columns}, but must be ${size} × ${size}`);
}
