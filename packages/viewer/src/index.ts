export { writePage } from "./page.js";
export type { Chart, Field, Mark, SampledPatch, Scene, Series, Table, View } from "./view.js";
