// The module from which the threads of parabolic-control start. A bundle needs it as a file of its own, named control-rank.js.
import { controlRank } from "@knotwork/control";
import { plugIn } from "./plug-in.js";

const rank: () => void = controlRank(plugIn);
export default rank;
