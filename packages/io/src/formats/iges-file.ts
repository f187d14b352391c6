import { quote } from "../errors.js";
import { readLimits } from "../limits.js";
import { parseNumber } from "../text/numbers.js";
import type { Source } from "../text/source.js";

/** One line, without its section letter and number. */
interface Card {
  offset: number;
  data: string;
}

export interface IgesEntity {
  offset: number;
  type: number;
  /** The number of its first line in the directory, by which others point to it. */
  pointer: number;
  /** Pointer to its transform, or 0. */
  transform: number;
  /** Whether it exists only as a part of another entity. */
  dependent: boolean;
  firstLine: number;
}

/** The section letter and the line's number end a line. Counting from there copes with text that was re-encoded. */
export const cardEnding: RegExp = /([SGDPTCB])[ \t\xa0]{0,6}(\d{1,7})$/;

/** Puts the columns back where an editor has turned runs of blanks into tabs. */
const expandTabs = (line: string): string =>
  line.split("\t").reduce((done, part) => done + " ".repeat(8 - (done.length % 8)) + part);

/** The sections of an IGES file in its fixed form of 80 columns. */
export class IgesFile {
  readonly source: Source;
  readonly entities: IgesEntity[] = [];
  /** The fields of the global section from the third on, and where it begins. */
  readonly globals: { offset: number; fields: string[] };
  readonly #cards: Record<string, Card[]> = { G: [], D: [], P: [], T: [] };
  #delimiter = ",";
  #terminator = ";";

  constructor(source: Source) {
    this.source = source;
    this.#readCards();
    this.globals = this.#readGlobals();
    const { D } = this.#cards;
    if (D.length % 2 !== 0) {
      throw source.error(D[D.length - 1].offset, { expected: "two directory lines for each entity", found: "one" });
    }
    for (let i = 0; i < D.length; i += 2) {
      const { offset, data } = D[i];
      const field = (number: number): number => {
        const text = data.slice(8 * number - 8, 8 * number).trim();
        if (/^([+-]?\d+)?$/.test(text)) return Number(text);
        throw source.error(offset, { expected: `a whole number in directory field ${number}`, found: quote(text) });
      };
      const dependent = Number(data.slice(66, 68)) % 2 === 1;
      this.entities.push({
        offset,
        type: field(1),
        pointer: i + 1,
        transform: field(7),
        dependent,
        firstLine: field(2),
      });
    }
  }

  #readCards(): void {
    const { source } = this;
    let total = 0;
    for (const { 0: raw, index: offset } of source.text.matchAll(/[^\n]+/g)) {
      const trimmed = raw.trimEnd();
      if (trimmed === "") continue;
      if (++total > readLimits.nodes)
        throw source.error(offset, { expected: `at most ${readLimits.nodes} lines`, found: "more" });
      const line = expandTabs(trimmed.slice(0, 400));
      const ending = cardEnding.exec(line);
      if (total === 1 && (ending?.[1] === "C" || ending?.[1] === "B")) {
        throw source.error(offset, { expected: "IGES in its fixed form", found: "the compressed or binary form" });
      }
      // The start section is a note for people, who do not always keep its columns.
      if (this.#cards.G.length === 0 && ending?.[1] !== "G") continue;
      const cards = this.#cards[ending?.[1] ?? ""];
      if (!ending || !cards) {
        const expected = "a section letter in column 73 and a line number after it";
        throw source.error(offset, { expected, found: quote(line.slice(-20)) });
      }
      // Pointers are line numbers, so these two sections must be complete and keep their columns.
      if ("DP".includes(ending[1]) && Number(ending[2]) !== cards.length + 1) {
        throw source.error(offset, {
          expected: `line ${ending[1]} ${cards.length + 1}`,
          found: `line ${ending[1]} ${Number(ending[2])}`,
        });
      }
      if (ending[1] === "D" && ending.index !== 72 && /^[ -~]*$/.test(line) && cards.length % 2 === 0) {
        throw source.error(offset, { expected: '"D" in column 73', found: `it in column ${ending.index + 1}` });
      }
      cards.push({ offset, data: line.slice(0, ending.index) });
    }
    if (this.#cards.T.length === 0) {
      throw source.error(source.text.length, { expected: "the terminate (T) line", found: "the end of the file" });
    }
  }

  #readGlobals(): { offset: number; fields: string[] } {
    const { G } = this.#cards;
    const text = G.map(({ data }) => data).join("");
    const offset = G[0]?.offset ?? 0;
    const start = /^\s*(?:1H(.)\s*\1|,)\s*(?:1H(.)\s*)?./.exec(text);
    if (!start) throw this.source.error(offset, { expected: "a global (G) section", found: quote(text.trim()) });
    this.#delimiter = start[1] ?? ",";
    this.#terminator = start[2] ?? ";";
    const fields: string[] = [];
    const hollerith = /\s*(\d+)H/y;
    for (let at = start[0].length; at < text.length && fields.length < 13; ) {
      hollerith.lastIndex = at;
      const length = hollerith.exec(text)?.[1];
      if (length) at = hollerith.lastIndex;
      let end = at;
      // Writers count bytes, so a string with letters beyond ASCII may be shorter than it claims.
      for (let bytes = 0; bytes < Number(length ?? 0) && end < text.length; end++) {
        bytes += text.charCodeAt(end) < 0x80 ? 1 : text.charCodeAt(end) < 0x800 ? 2 : 3;
      }
      while (end < text.length && text[end] !== this.#delimiter && text[end] !== this.#terminator) end++;
      fields.push(text.slice(at, end).trim());
      at = end + 1;
    }
    return { offset, fields };
  }

  /** The entity that a pointer means. */
  entityAt(pointer: number, from: IgesEntity): IgesEntity {
    const entity = this.entities[(pointer - 1) / 2];
    if (entity) return entity;
    throw this.source.error(from.offset, { expected: "a pointer to a directory entry", found: `${pointer}` });
  }

  parameters(entity: IgesEntity): IgesParameters {
    const { P } = this.#cards;
    const parameters = new IgesParameters(this.source, entity);
    let field = "";
    for (let line = entity.firstLine - 1; ; line++) {
      const card = P[line];
      if (!card || Number(card.data.slice(-7)) !== entity.pointer) {
        const expected = `the parameters of entity ${entity.pointer}, up to "${this.#terminator}", in line P ${line + 1}`;
        throw this.source.error((card ?? entity).offset, {
          expected,
          found: card ? "another entity's" : "no such line",
        });
      }
      const [data, rest] = card.data.slice(0, -8).split(this.#terminator);
      const fields = (field + data.trim()).split(this.#delimiter);
      field = rest === undefined ? (fields.pop() ?? "").slice(0, 200) : "";
      for (const text of fields) parameters.push(text.trim(), card.offset);
      if (rest !== undefined) break;
    }
    parameters.integer("the entity type", entity.type, entity.type);
    return parameters;
  }
}

/** The numeric parameters of one entity, read in order. An empty one is 0. */
export class IgesParameters {
  readonly #source: Source;
  readonly #entity: IgesEntity;
  readonly #fields: string[] = [];
  readonly #offsets: number[] = [];
  #next = 0;

  constructor(source: Source, entity: IgesEntity) {
    this.#source = source;
    this.#entity = entity;
  }

  push(field: string, offset: number): void {
    this.#fields.push(field);
    this.#offsets.push(offset);
  }

  /** Where the next parameter is. */
  get ahead(): number {
    return this.#offsets[Math.min(this.#next, this.#offsets.length - 1)];
  }

  numbers(count: number, what: string): Float64Array {
    const left = this.#fields.length - this.#next;
    const expected = `${count === 1 ? "" : `${count} `}${what} in entity ${this.#entity.pointer}`;
    if (count > left) throw this.#source.error(this.ahead, { expected, found: `only ${left} more parameters` });
    return Float64Array.from({ length: count }, () => {
      const field = this.#fields[this.#next];
      const value = field === "" ? 0 : parseNumber(field);
      if (Number.isNaN(value)) throw this.#source.error(this.ahead, { expected, found: quote(field) });
      this.#next++;
      return value;
    });
  }

  integer(what: string, least: number, most: number): number {
    const offset = this.ahead;
    const [value] = this.numbers(1, what);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = least === most ? `${least}` : `a whole number, ${least} to ${most}`;
    throw this.#source.error(offset, { expected: `${what} (${range})`, found: `${value}` });
  }
}
