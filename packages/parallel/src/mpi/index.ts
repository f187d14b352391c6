export { joinMpi, type MpiJob } from "./job.node.js";
export { type Launch, mpiLaunch } from "./launcher.node.js";
