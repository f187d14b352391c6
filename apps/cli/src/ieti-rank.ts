// The threads of the tearing methods start from this file, which the bundle finds beside itself.
export { default } from "@knotwork/problems/ieti-rank";
