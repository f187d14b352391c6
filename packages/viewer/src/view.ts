// What the viewer shows. It is plain data, so it crosses threads, and every string in it is shown as text.

/** A tensor grid of points, direction 1 fastest. */
export interface SampledPatch {
  /** Points in each of the 1 to 3 directions; at least 2. */
  readonly sizes: readonly number[];
  /** For each direction, the grid indices at which to draw a mesh line. */
  readonly meshLines: readonly (readonly number[])[];
}

export interface Field {
  readonly name: string;
  /** The names of the components, if there are several. */
  readonly components?: readonly string[] | undefined;
  /** `values[frame][component][point]`. A field with one frame is the same in all. */
  readonly values: readonly (readonly Float64Array[])[];
  /** A `vector` can be drawn as arrows, and a `displacement` deforms the shape. Both have one component an axis. */
  readonly kind?: "vector" | "displacement" | undefined;
}

/** A label on a patch, or on one of its sides. */
export interface Mark {
  /** Marks of one group are shown and hidden together. */
  readonly group: string;
  readonly text: string;
  /** A second line, in small print. */
  readonly detail?: string;
  /** In place of both, where there are many labels. */
  readonly short?: string;
  readonly patch: number;
  /** 1 to 2d: u = min, u = max, v = min, … */
  readonly side?: number;
  /** Sides with one number have one colour. Without it they are grey. */
  readonly colour?: number | undefined;
}

export interface Scene {
  readonly patches: readonly SampledPatch[];
  /** `coordinates[axis][point]`. Points count through the patches, one after the other. */
  readonly coordinates: readonly Float64Array[];
  readonly fields: readonly Field[];
  /** The frames of `time` share one colour scale, and each `mode` has its own. */
  readonly frames?: { readonly kind: "mode" | "time"; readonly labels: readonly string[] } | undefined;
  readonly marks?: readonly Mark[];
  /** Small print under the picture. */
  readonly note?: string;
}

export interface Series {
  readonly name: string;
  /** One for each `x` of the chart, or fewer. */
  readonly values: readonly (number | null)[];
  /** A dashed line in the colour of the series before it, as for a reference slope. */
  readonly dashed?: boolean;
}

export interface Chart {
  readonly title: string;
  readonly xName: string;
  /** Ascending. */
  readonly x: readonly number[];
  /** In place of the numbers, one for each `x`. */
  readonly xLabels?: readonly string[];
  /** Of the vertical axis. */
  readonly logarithmic: boolean;
  readonly series: readonly Series[];
}

export interface Table {
  readonly title: string;
  /** Without it, the first cell of each row is its name. */
  readonly head?: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface View {
  readonly title: string;
  readonly subtitle?: string;
  readonly scene?: Scene;
  readonly charts?: readonly Chart[];
  readonly tables?: readonly Table[];
  readonly warnings?: readonly string[];
}
