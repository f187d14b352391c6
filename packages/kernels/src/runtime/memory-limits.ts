import { host } from "#host";

/** A computation that cannot fit in memory, refused before anything is allocated. */
export class MemoryError extends RangeError {
  override readonly name = "MemoryError";
}

export function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${Number((bytes / 1e9).toPrecision(3))} GB`;
}

/** Bytes that the process can still fill, under the machine's, the container's and the shell's limits. */
export function availableMemory(): number {
  return Math.min(host.freeMemory(), host.freeAddressSpace());
}

/** Throws a `MemoryError` that names `purpose` unless that many bytes are free. */
export function requireMemory(bytes: number, purpose: string, advice = ""): void {
  if (bytes < 2 ** 25 || bytes <= availableMemory()) return;
  if (bytes < 2 ** 40) host.collectGarbage();
  const free = availableMemory();
  if (bytes <= free) return;
  throw new MemoryError(
    `${purpose} needs about ${formatBytes(bytes)}, but ${formatBytes(free)} are free. ${advice}`.trim(),
  );
}

/** Whether `ulimit -v` is in force while Node still reserves 10 GiB for each memory: see `--disable-wasm-trap-handler`. */
export function addressSpaceIsTight(): boolean {
  return host.freeAddressSpace() < 1000 * host.guardBytes();
}

/** The engine retries a reservation that cannot succeed for a long time, so ask first. */
export function requireAddressSpace(): void {
  if (host.freeAddressSpace() > host.guardBytes()) return;
  host.collectGarbage();
  if (host.freeAddressSpace() > host.guardBytes()) return;
  throw new MemoryError(
    "The address-space limit (ulimit -v) leaves no room for a WebAssembly memory, which reserves 10 GiB. " +
      "Start Node with --disable-wasm-trap-handler, or lift the limit.",
  );
}
