import { expect, it } from "vitest";
import { withFiles } from "../src/opening.js";

const text = "geometry: Träger.xml\nequation: {type: poisson}\n";

it.each([
  ["utf8", text],
  ["utf16le", `\ufeff${text}`],
  ["latin1", text],
])("opens a problem in %s, as the command does", async (encoding, content) => {
  const file = new File([Buffer.from(content, encoding)], "p.yaml");
  expect(await withFiles({ name: "", text: "", inputs: new Map() }, [file])).toMatchObject({ name: "p.yaml", text });
});
