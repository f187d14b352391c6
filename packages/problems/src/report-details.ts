/** The parts of a report that only some equations have. */
export interface ReportDetails {
  /** For the control problems: the cost functional and its two parts. */
  readonly cost?: { readonly total: number; readonly misfit: number; readonly regularization: number };
  /** For stokes: the L² norm of div u. */
  readonly divergence?: number;
}
