// The module from which the threads of the tearing methods start. A bundle needs it as a file of its own, named ieti-rank.js.
import { ietiRank } from "@knotwork/ieti";
import { plugIn } from "./plug-in.js";

const rank: () => void = ietiRank(plugIn);
export default rank;
