import type { SplineBasis } from "@knotwork/splines";
import { gatherIndices, gatherValues, indexBox, steps, stridesOf } from "../space/index-box.js";
import type { Space } from "../space/space.js";
import { type Line, lineOf } from "./line.js";
import type { Frame } from "./piece.js";

/** The box of tensor-product functions that live on a frame, in the directions of the piece. */
export interface Window {
  readonly lines: readonly Line[];
  /** Their numbers among all functions of the patch. */
  readonly locals: Int32Array;
}

/** @param normalOrder - The highest derivative across the side that will be taken, if the frame is one. */
export function windowOf(
  bases: readonly SplineBasis[],
  { side, directions, axes }: Frame,
  normalOrder: number,
): Window {
  const depthIn = (k: number): number | undefined =>
    side !== undefined && k === axes.length - 1 ? normalOrder + 1 : undefined;
  const lines = directions.map((direction, k) => lineOf(bases[direction], axes[k], depthIn(k)));
  const strides = stridesOf(bases.map(({ size }) => size));
  return { lines, locals: indexBox(lines.map(({ offset, size }, k) => steps(offset, size, strides[directions[k]]))) };
}

/** Where the B-splines of a window go in a vector. Basis function `dofs[i]` holds `scales[i]` times B-spline i; −1 is none. */
export interface DofMap {
  readonly dofs: Int32Array;
  readonly scales?: Float64Array;
}

export interface ComponentWindow extends DofMap {
  readonly lines: readonly Line[];
}

export function componentWindow(space: Space, frame: Frame, component: number, normalOrder: number): ComponentWindow {
  const { patches, dofs } = space.components[component];
  const { bases, weights } = patches[frame.patch];
  const { lines, locals } = windowOf(bases, frame, normalOrder);
  return {
    lines,
    dofs: gatherIndices(dofs[frame.patch], locals, space.offsets[component]),
    scales: weights && gatherValues(weights, locals),
  };
}

// One loop a function: the engine optimizes a function during its first loop, and starts again when it meets a second.
function gatherPlain(dofs: Int32Array, x: Float64Array, local: Float64Array): void {
  for (let i = 0; i < dofs.length; i++) local[i] = dofs[i] < 0 ? 0 : x[dofs[i]];
}

function scatterPlain(dofs: Int32Array, local: Float64Array, y: Float64Array): void {
  for (let i = 0; i < dofs.length; i++) if (dofs[i] >= 0) y[dofs[i]] += local[i];
}

/** The B-spline coefficients of the field x on a window. */
export function gather({ dofs, scales }: DofMap, x: Float64Array, local: Float64Array): void {
  gatherPlain(dofs, x, local);
  if (scales) for (let i = 0; i < dofs.length; i++) local[i] *= scales[i];
}

/** Adds integrals against a window's B-splines to those against the basis functions. A diagonal takes the scales twice. */
export function scatter({ dofs, scales }: DofMap, local: Float64Array, y: Float64Array, power: 1 | 2 = 1): void {
  if (scales) {
    for (let i = 0; i < dofs.length; i++)
      if (dofs[i] >= 0) y[dofs[i]] += local[i] * scales[i] * (power === 2 ? scales[i] : 1);
  } else scatterPlain(dofs, local, y);
}
