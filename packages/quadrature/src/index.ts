export { compositeGauss, gaussLegendre, type QuadratureRule } from "./gauss.js";
export { mergeBreakpoints, type SplineIntegralOptions, splineIntegrals } from "./spline-integrals.js";
export { type WeightedRule, weightedRule, whyNotWeighted } from "./weighted.js";
