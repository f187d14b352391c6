// The module from which worker threads start. A bundle needs it as a file of its own, named ieti-rank.js.
import type { RankModule } from "@knotwork/parallel";
import { ietiRank } from "./solve.js";

const rank: RankModule = ietiRank();
export default rank;
