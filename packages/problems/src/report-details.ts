/** The parts of a report that only some equations have. */
export interface ReportDetails {
  /** For the control problems: the cost functional and its two parts. */
  readonly cost?: { readonly total: number; readonly misfit: number; readonly regularization: number };
  /** For stokes: the L² norm of div u. */
  readonly divergence?: number;
  /** For heat: the discretization in time. */
  readonly time?: {
    readonly method: string;
    readonly degree: number;
    readonly elements: number;
    readonly slabs?: number;
    readonly across?: string;
  };
}
