// The module from which worker threads start. A bundle needs it as a file of its own, named control-rank.js.
import type { RankModule } from "@knotwork/parallel";
import { controlRank } from "./parabolic.js";

const rank: RankModule = controlRank();
export default rank;
