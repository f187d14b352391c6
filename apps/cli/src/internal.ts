// For the other Knotwork packages only: any of this may change in any release.
export { type Abscissa, plotAsSvg } from "./plot/svg.js";
