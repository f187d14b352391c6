import { type DeclaredInterface, type PatchSide, sideDirection, tangentialDirections } from "@knotwork/geometry";
import { MAX_DEGREE, tensorSize } from "@knotwork/splines";
import { FormatError, plural } from "../errors.js";
import { readLimits } from "../limits.js";
import { parseNumber } from "../text/numbers.js";
import type { Source } from "../text/source.js";
import { Tokens } from "../text/tokens.js";
import {
  Budget,
  checkWeights,
  type GeometryRecord,
  materialsWarning,
  type OpenBoundary,
  type PatchRecord,
} from "./records.js";

/** The lines of a file that are neither empty nor comments. Each holds one record. */
class Lines {
  readonly source: Source;
  #file: Tokens;

  constructor(source: Source) {
    this.source = source;
    this.#file = new Tokens(source, { comment: "#" });
  }

  atEnd(): boolean {
    return this.#file.atEnd();
  }

  get ahead(): number {
    return this.#file.ahead;
  }

  #take(what: string): { start: number; end: number } {
    const { source, ahead: start } = this;
    if (this.atEnd()) throw source.error(start, { expected: what, found: "the end of the file" });
    const newline = source.text.indexOf("\n", start);
    const end = newline < 0 ? source.text.length : newline;
    this.#file = new Tokens(source, { start: end, comment: "#" });
    return { start, end };
  }

  text(what: string): string {
    const { start, end } = this.#take(what);
    return this.source.text.slice(start, end).trim();
  }

  /** Parses the whole of the next line. */
  record<T>(what: string, parse: (tokens: Tokens) => T): T {
    const tokens = new Tokens(this.source, { ...this.#take(what), comment: "#", scope: "the line" });
    const result = parse(tokens);
    tokens.finish(what);
    return result;
  }

  numbers(count: number, what: string): Float64Array {
    return this.record(`a line of ${count} ${what}`, (tokens) => tokens.only(count, what));
  }

  /** Whether a line with something other than numbers follows. */
  nameFollows(): boolean {
    if (this.atEnd()) return false;
    const file = this.#file;
    const words = this.text("a name")
      .split("#", 1)[0]
      .trim()
      .split(/[\s,;]+/, 8);
    this.#file = file;
    return words.some((word) => word !== "" && Number.isNaN(parseNumber(word)));
  }

  skipName(): void {
    if (this.nameFollows()) this.text("a name");
  }
}

/** Versions 0.6, 0.7 and 2.1. Only the last gives the space dimension, so a short header can be read in two ways. */
export function readGeopdes(source: Source): GeometryRecord {
  const lines = new Lines(source);
  const version = /nurbs\s+mesh\s+v\.?\s*(\d)/i.exec(source.text.slice(0, lines.ahead))?.[1];
  const header = lines.record("the header", (tokens) => tokens.rest("entries of the header", 5));
  // Each entry is one way to read the file: whether the header has the space dimension.
  const layouts = header.length >= 5 ? [true] : version === "0" ? [false, true] : [true, false];
  const errors: FormatError[] = [];
  const warnings = source.warnings.length;
  for (const hasSpaceDimension of layouts) {
    try {
      return readBody(new Lines(source), hasSpaceDimension);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      errors.push(error);
      source.warnings.length = warnings;
    }
  }
  throw version ? errors[0] : errors.sort((a, b) => (b.line ?? 0) - (a.line ?? 0))[0];
}

interface Header {
  dimension: number;
  spaceDimension: number;
  patchCount: number;
  interfaceCount: number;
  subdomainCount: number;
}

function readHeader(tokens: Tokens, hasSpaceDimension: boolean): Header {
  const dimension = tokens.integer("the dimension", 1, 3);
  const count = (what: string, least: number, most: number): number =>
    tokens.atEnd() ? least : tokens.integer(`the number of ${what}`, least, most);
  return {
    dimension,
    spaceDimension: hasSpaceDimension ? tokens.integer("the space dimension", dimension, 3) : dimension,
    patchCount: count("patches", 1, readLimits.patches),
    interfaceCount: count("interfaces", 0, 3 * readLimits.patches),
    subdomainCount: count("subdomains", 0, readLimits.patches),
  };
}

function readBody(lines: Lines, hasSpaceDimension: boolean): GeometryRecord {
  const header = lines.record("the header", (tokens) => readHeader(tokens, hasSpaceDimension));
  const budget = new Budget(lines.source);
  const patches = Array.from({ length: header.patchCount }, (_, i) => readPatch(lines, header, i + 1, budget));
  const interfaces: DeclaredInterface[] = [];
  for (let i = 1; i <= header.interfaceCount; i++) {
    const record = readInterface(lines, header, i);
    if (record) interfaces.push(record);
  }
  if (header.subdomainCount > 1) lines.source.warn(lines.ahead, materialsWarning("subdomains"));
  for (let i = 1; i <= header.subdomainCount; i++) {
    lines.text(`the name of subdomain ${i}`);
    lines.record(`the patches of subdomain ${i}`, (tokens) => {
      while (!tokens.atEnd()) tokens.integer(`a patch of subdomain ${i}`, 1, header.patchCount);
    });
  }
  const boundaries: OpenBoundary[] = [];
  while (!lines.atEnd()) boundaries.push(readBoundary(lines, header, boundaries.length + 1));
  return { patches, interfaces, boundaries: boundaries.length > 0 ? boundaries : undefined };
}

function readPatch(lines: Lines, { dimension, spaceDimension }: Header, number: number, budget: Budget): PatchRecord {
  const offset = lines.ahead;
  const patch = `PATCH ${number}`;
  const perDirection = (what: string, read: (tokens: Tokens, k: number) => number): number[] =>
    lines.record(`${plural(dimension, what)} of ${patch}`, (tokens) =>
      Array.from({ length: dimension }, (_, k) => read(tokens, k)),
    );
  lines.skipName();
  const degrees = perDirection("degree", (tokens) => tokens.integer(`a degree of ${patch}`, 1, MAX_DEGREE));
  const sizes = perDirection("count", (tokens, k) =>
    tokens.integer(`a control point count of ${patch}`, degrees[k] + 1),
  );
  const count = tensorSize(sizes);
  budget.addPatch(offset, count);
  const bases = degrees.map((degree, k) => ({
    offset: lines.ahead,
    degree,
    knots: lines.numbers(sizes[k] + degree + 1, `knots for ${sizes[k]} functions of degree ${degree} in ${patch}`),
  }));
  const rows = [..."xyz".slice(0, spaceDimension)].map((axis) =>
    lines.numbers(count, `${axis} coordinates of ${patch}`),
  );
  const weights = checkWeights(lines.source, lines.ahead, lines.numbers(count, `weights of ${patch}`));
  const points = new Float64Array(count * spaceDimension);
  for (let c = 0; c < spaceDimension; c++) {
    for (let i = 0; i < count; i++) points[i * spaceDimension + c] = rows[c][i] / weights[i];
  }
  return { offset, bases, points, spaceDimension, weights };
}

/** A record that makes no sense is reported and left out, since the geometry tells the interfaces anyway. */
function readInterface(lines: Lines, { dimension, patchCount }: Header, number: number): DeclaredInterface | undefined {
  const offset = lines.ahead;
  const what = `INTERFACE ${number}`;
  lines.skipName();
  const [first, second] = [0, 1].map(() => {
    const [patch, side] = lines.numbers(2, `numbers, the patch and the side of ${what}`);
    return { patch: patch - 1, side };
  });
  // Points have no orientation: whether a line of flags follows them depends on the writer.
  if (dimension === 1 && !lines.atEnd() && !lines.nameFollows()) lines.text("a flag");
  const flags = dimension === 1 ? [] : [...lines.numbers(2 * dimension - 3, `orientation flags of ${what}`)];

  const within = (value: number, most: number): boolean => Number.isInteger(value) && value >= 1 && value <= most;
  const faults = [first, second].flatMap(({ patch, side }) => [
    ...(within(patch + 1, patchCount) ? [] : [`the unknown patch ${patch + 1}`]),
    ...(within(side, 2 * dimension) ? [] : [`side ${side}, though sides are 1 to ${2 * dimension}`]),
  ]);
  if (flags.some((flag) => Math.abs(flag) !== 1)) faults.push("an orientation flag other than 1 or -1");
  if (faults.length > 0) {
    lines.source.warn(offset, `${what} has ${faults[0]}; interfaces are found from the geometry instead`);
    return undefined;
  }

  const partners = tangentialDirections(dimension, second.side);
  if (dimension === 3 && flags.shift() === -1) partners.reverse();
  const directions = new Array<number>(dimension).fill(sideDirection(second.side));
  const reversed = new Array<boolean>(dimension).fill(false);
  for (const [i, k] of tangentialDirections(dimension, first.side).entries()) {
    directions[k] = partners[i];
    reversed[k] = flags[i] === -1;
  }
  return { first, second, directions, reversed, label: `${what} in line ${lines.source.lineAt(offset)}` };
}

function readBoundary(lines: Lines, { dimension, patchCount }: Header, number: number): OpenBoundary {
  const what = `boundary ${number}`;
  const most = 6 * readLimits.patches;
  if (number > most) throw lines.source.error(lines.ahead, { expected: `at most ${most} boundaries`, found: "more" });
  const name = lines.text(`the name of ${what}`);
  const countName = `the number of sides of ${what}`;
  const count = lines.record(countName, (tokens) => tokens.integer(countName, 0, most));
  const sides: PatchSide[] = Array.from({ length: count }, (_, i) =>
    lines.record(`side ${i + 1} of the ${count} of ${what}`, (tokens) => ({
      patch: tokens.integer(`a patch of ${what}`, 1, patchCount) - 1,
      side: tokens.integer(`a side of ${what}`, 1, 2 * dimension),
    })),
  );
  return { number, name, sides };
}
