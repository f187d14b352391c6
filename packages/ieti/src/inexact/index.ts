export { inexactBddc, inexactIetiDp } from "./methods.js";
export type { InexactOptions, InexactVariant, PatchPreconditioner } from "./options.js";
