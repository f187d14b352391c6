// The threads of parabolic-control start from this file, which the bundle finds beside itself.
export { default } from "@knotwork/problems/control-rank";
