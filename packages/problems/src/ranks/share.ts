import type { Communicator } from "@knotwork/parallel";

/** Every rank's plain data, on every rank. They travel as JSON, one character to a number, so keep them small. */
export function shareAll<T>(communicator: Communicator, data: T): T[] {
  const sent = Float64Array.from(new TextEncoder().encode(JSON.stringify(data)));
  return communicator.allGather(sent).map((bytes) => JSON.parse(new TextDecoder().decode(Uint8Array.from(bytes))));
}
