// For the other Knotwork packages only: any of this may change in any release.
export { requireStokesMemory } from "./system.js";
