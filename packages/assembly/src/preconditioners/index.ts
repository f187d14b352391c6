export { type ChanEvansOptions, chanEvansPreconditioner } from "./chan-evans.js";
export {
  type FastDiagonalizationPreconditionerOptions,
  fastDiagonalizationPreconditioner,
} from "./fast-diagonalization.js";
export type { Preconditioner } from "./local-box.js";
export { type MassPreconditionerOptions, massPreconditioner } from "./mass.js";
