import { describe, expect, it } from "vitest";
import { decodeText } from "../src/internal.js";
import { edited, expectSameDomain, fixture, hooks, read, refusal } from "./support.js";

const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0) ?? 0).buffer);

const savings: Record<string, (text: string) => Uint8Array> = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16LE without a mark": utf16,
  "UTF-16BE without a mark": (text) => utf16(text).swap16(),
  "UTF-32LE": (text) => utf32(`\ufeff${text}`),
  "UTF-32BE without a mark": (text) => utf32(text).swap32(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "Ctrl-Z": (text) => Buffer.from(`${text}\x1a`),
};

const typings: Record<string, (text: string, name: string) => string> = {
  "blank lines": (text) => `\n \n${text.replaceAll("\n", "\n\t\n")}\n\n`,
  "trailing blanks": (text) => text.replaceAll("\n", " \t\n"),
  "no last line end": (text) => text.trimEnd(),
  tabs: (text, name) =>
    name.endsWith("igs")
      ? text.replace(/[^\n]{8}/g, (columns) => columns.replace(/ {2,}$/, "\t"))
      : text.replace(/(?<=\d) +/g, "\t"),
  "Fortran exponents": (text, name) =>
    name.endsWith("igs")
      ? text.replaceAll("D-1", "d-1")
      : text.replace("0.25", "0.025+001").replaceAll("-0.5", "-5.0D-01"),
};

describe.each(hooks)("%s", (name) => {
  const variants = [
    ...Object.entries(savings).map(([how, save]) => [how, save(fixture(name))] as const),
    ...Object.entries(typings).map(([how, type]) => [how, type(fixture(name), name)] as const),
  ];
  it.each(variants)("reads the same with %s", (_, data) => {
    const [{ domain }, { domain: clean }] = [read(data), read(fixture(name))];
    expectSameDomain(domain, clean, 0);
    expect(domain.boundaries).toEqual(clean.boundaries);
  });
});

it.each([
  ["hook.igs", "A quarter", "<Ein größerer 壁>"],
  ["hook.igs", "S      1\n", "S      1 and more\n"],
  ["hook.igs", "4Hhook", "4Hhök"],
  ["hook.json", "Ring", "•\\ƒX"],
])("is not disturbed in %s by %s becoming %s", (name, from, to) => {
  expectSameDomain(read(edited(name, from, to)).domain, read(fixture(name)).domain, 0);
});

describe("decodeText", () => {
  const declared = (encoding: string, ...bytes: number[]) =>
    Buffer.concat([Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>`), Buffer.from(bytes)]);

  it.each(Object.entries(savings))("undoes %s", (_, save) => {
    expect(decodeText(save("größe: 1\nb: 2\n"), "a")).toBe("größe: 1\nb: 2\n");
  });

  it.each([
    ["windows-1251", [0xc6, 0xe0], "Жа"],
    ["ISO-8859-2", [0xb3], "ł"],
    ["Shift_JIS", [0x95, 0xc7], "壁"],
    ["windows-1252", [0x80, 0x96], "€–"],
    ["UTF-16", [0xc3, 0xa4], "ä"],
  ])("follows a declaration of %s as far as it can be true", (encoding, bytes, text) => {
    expect(decodeText(declared(encoding, ...bytes), "a", expect.unreachable).split("?>")[1]).toBe(text);
  });

  it("says where it guessed the code page", () => {
    expect(read(Buffer.from(fixture("hook.txt"), "latin1"), "a.txt").warnings).toEqual([
      expect.stringMatching(/^a.txt, line 26: .*Windows-1252/),
    ]);
  });

  it("keeps UTF-8 names in a file that has a stray byte elsewhere", () => {
    expect(decodeText(Buffer.concat([Buffer.from("ä\n"), Buffer.of(0xe4)]), "a")).toBe("ä\nä");
  });

  it("refuses UTF-16 that ends within a character", () => {
    expect(refusal(() => decodeText(utf16("\ufeffabc").subarray(0, -1), "a")).message).toMatch(/cut short/);
  });
});
