import { constant, dot, type Expression, multiply, negate, subtract } from "@knotwork/expressions";

type Matrix = readonly (readonly Expression[])[];

/** det A · A⁻¹, for up to three rows. */
export function adjugate(a: Matrix): Expression[][] {
  if (a.length === 1) return [[constant(1)]];
  if (a.length === 2) {
    return [
      [a[1][1], negate(a[0][1])],
      [negate(a[1][0]), a[0][0]],
    ];
  }
  const entry = (row: number, column: number): Expression => a[row % 3][column % 3];
  return a.map((_, i) =>
    a.map((_, j) =>
      subtract(multiply(entry(j + 1, i + 1), entry(j + 2, i + 2)), multiply(entry(j + 1, i + 2), entry(j + 2, i + 1))),
    ),
  );
}

export function determinant(a: Matrix, adjugateOfA: Matrix = adjugate(a)): Expression {
  return dot(
    adjugateOfA[0],
    a.map((row) => row[0]),
  );
}
