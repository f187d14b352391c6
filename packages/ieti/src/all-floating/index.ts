export { type AllFloatingOptions, allFloating } from "./method.js";
