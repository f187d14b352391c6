import type { Communicator } from "./communicator.js";
import { communicatorOver } from "./mailbox.js";

function noOtherRank(): never {
  throw new Error("A serial communicator has no other rank.");
}

/** The communicator of a job with one rank. */
export function serialCommunicator(): Communicator {
  return communicatorOver(0, 1, { send: noOtherRank, receive: noOtherRank });
}
