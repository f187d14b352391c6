import type { Grid } from "./grids.js";

/** Vertex v lies between two points of the scene: at `(1 - shares[v]) from[v] + shares[v] to[v]`. */
export interface Vertices {
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
  readonly shares?: ArrayLike<number>;
}

/** Its lists hold vertices: three a triangle, two a segment. */
export interface Cut extends Vertices {
  readonly triangles: number[];
  /** Where the cut meets a mesh surface. */
  readonly meshSegments: number[];
  /** Where it meets a side of a patch. */
  readonly edgeSegments: number[];
}

/** Data with `width` numbers a point, at the vertices. */
export function interpolate({ from, to, shares }: Vertices, data: Float32Array, width: number): Float32Array {
  const result = new Float32Array(from.length * width);
  for (let v = 0; v < from.length; v++) {
    const share = shares ? shares[v] : 0;
    for (let c = 0; c < width; c++)
      result[v * width + c] = (1 - share) * data[from[v] * width + c] + share * data[to[v] * width + c];
  }
  return result;
}

/**
 * The surface in volumes on which `heights`, one a point, is zero. It crosses a face of a cell in segments, and the
 * segments of a cell are joined to its first vertex.
 */
export function cutThrough(grids: readonly Grid[], heights: Float32Array): Cut {
  const [from, to, shares, triangles, meshSegments, edgeSegments]: number[][] = [[], [], [], [], [], []];
  for (const { first, sizes, strides, meshLines } of grids) {
    const corners = Array.from({ length: 8 }, (_, c) =>
      strides.reduce((sum, step, k) => sum + ((c >> k) & 1) * step, 0),
    );
    const onMesh = meshLines.map((indices) => new Set(indices));
    const cutCell = (cell: number, index: readonly number[]): void => {
      const apex = from.length;
      for (let face = 0; face < 6; face++) {
        const [k, upper] = [face >> 1, face & 1];
        const [s, t] = [strides[(k + 1) % 3], strides[(k + 2) % 3]];
        const ring = [0, s, s + t, t].map((offset) => cell + upper * strides[k] + offset);
        const start = from.length;
        for (const [e, a] of ring.entries()) {
          const b = ring[(e + 1) % 4];
          if (heights[a] > 0 === heights[b] > 0) continue;
          from.push(a);
          to.push(b);
          shares.push(heights[a] / (heights[a] - heights[b]));
        }
        const layer = index[k] + upper;
        for (let v = start; v < from.length; v += 2) {
          if (v > apex) triangles.push(apex, v, v + 1);
          if (layer === 0 || layer === sizes[k] - 1) edgeSegments.push(v, v + 1);
          else if (upper && onMesh[k].has(layer)) meshSegments.push(v, v + 1);
        }
      }
    };
    for (let l = 0; l < sizes[2] - 1; l++) {
      for (let j = 0; j < sizes[1] - 1; j++) {
        for (let i = 0; i < sizes[0] - 1; i++) {
          const cell = first + i + j * strides[1] + l * strides[2];
          let above = 0;
          for (let c = 0; c < 8; c++) if (heights[cell + corners[c]] > 0) above++;
          if (above > 0 && above < 8) cutCell(cell, [i, j, l]);
        }
      }
    }
  }
  return { from, to, shares, triangles, meshSegments, edgeSegments };
}
