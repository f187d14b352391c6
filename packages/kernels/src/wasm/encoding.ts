// The binary format of WebAssembly, as far as a module with one exported function needs it.

/** Bytes, nested freely so that building an expression never copies its operands. */
export type Bytes = number | readonly Bytes[];
export type ValueType = "i32" | "f64" | "v128";

const typeCodes: Record<ValueType, number> = { i32: 0x7f, f64: 0x7c, v128: 0x7b };

/** Unsigned LEB128. */
export function unsigned(value: number): Bytes {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

/** Signed LEB128. */
export function signed(value: number): Bytes {
  return value >= -64 && value < 64 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

function flatten(bytes: Bytes, out: number[] = []): number[] {
  if (typeof bytes === "number") out.push(bytes);
  else for (let i = 0; i < bytes.length; i++) flatten(bytes[i], out);
  return out;
}

function sized(bytes: Bytes): Bytes {
  const flat = flatten(bytes);
  return [unsigned(flat.length), flat];
}

const list = (items: readonly Bytes[]): Bytes => [unsigned(items.length), items];
const name = (text: string): Bytes => list([...text].map((letter) => letter.charCodeAt(0)));
const signature = (parameters: readonly ValueType[], results: readonly ValueType[]): Bytes => [
  0x60,
  list(parameters.map((type) => typeCodes[type])),
  list(results.map((type) => typeCodes[type])),
];

/** A function of `arity` doubles that returns a double. */
export interface FunctionImport {
  readonly module: "Math" | "callbacks";
  readonly name: string;
  readonly arity: number;
}

export interface FunctionText {
  /** Shown by profilers. */
  readonly name: string;
  readonly parameters: readonly ValueType[];
  readonly locals: readonly ValueType[];
  readonly imports: readonly FunctionImport[];
  readonly body: Bytes;
}

/** A module that imports `env.memory` and exports the function as `run`. */
export function encodeModule(text: FunctionText, sharedMemory: boolean): Uint8Array<ArrayBuffer> {
  const own = unsigned(text.imports.length);
  const types = [
    ...text.imports.map(({ arity }) => signature(Array(arity).fill("f64"), ["f64"])),
    signature(text.parameters, []),
  ];
  const imports = [
    [name("env"), name("memory"), 2, sharedMemory ? 3 : 1, 1, unsigned(65536)],
    ...text.imports.map((entry, index) => [name(entry.module), name(entry.name), 0, unsigned(index)]),
  ];
  const code = sized([list(text.locals.map((type) => [1, typeCodes[type]])), text.body, 0x0b]);
  return Uint8Array.from(
    flatten([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      [1, sized(list(types))],
      [2, sized(list(imports))],
      [3, sized(list([own]))],
      [7, sized(list([[name("run"), 0, own]]))],
      [10, sized(list([code]))],
      [0, sized([name("name"), 1, sized(list([[own, name(text.name)]]))])],
    ]),
  );
}
