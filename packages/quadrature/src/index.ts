export { compositeGauss, gaussLegendre, type QuadratureRule } from "./gauss.js";
