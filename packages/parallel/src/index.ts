export type { Communicator, Message, PendingExchange, Reduction } from "./communicator.js";
export { defineRank, type RankModule, startRanks } from "./ranks.js";
export { serialCommunicator } from "./serial.js";
export type { RankProgram, Ranks } from "./threads.js";
