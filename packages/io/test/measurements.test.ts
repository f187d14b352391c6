import { describe, expect, it } from "vitest";
import { FormatError, type MeasurementOptions, readMeasurements } from "../src/index.js";

const read = (data: string | Uint8Array, options: Partial<MeasurementOptions> = {}) =>
  readMeasurements(data, { name: "data.csv", dimension: 2, timed: true, ...options });

const plain = "x,y,t,value\n0.5,1.25,0.1,-3.5\n1,0.125,2,1234.5\n";
const german = "x;y;t;value\n0,5;1,25;0,1;-3,5\n1;0,125;2;1234,5\n";

describe("the same measurements", () => {
  it.each<[string, string | Uint8Array]>([
    ["plain", plain],
    ["with semicolons and decimal commas", german],
    ["with grouped digits", german.replace("1234,5", "1.234,5")],
    ["grouped by a narrow blank", german.replace("1234,5", "1\u202f234,5")],
    ["with quoted decimal commas", german.replace(/[^;\n]+/g, '"$&"').replaceAll(";", ",")],
    ["with tabs", german.replaceAll(";", "\t")],
    ["aligned by blanks, under a comment", `# ${plain.replaceAll(",", "   ").replaceAll("\n", " \n  ")}`],
    ["in UTF-16 with Windows line ends", Buffer.from(`\ufeff${german.replaceAll("\n", "\r\n")}`, "utf16le")],
    [
      "in Windows-1252, with units",
      Buffer.from(german.replace("x;y;t;value", "X [m];Y (m);Time / s;Temperatur °C"), "latin1"),
    ],
    ["with a row of units", german.replace("\n", "\nm;m;s;°C\n")],
    ["with empty rows and columns", `;;;;\n\n${german.replace(/^(.+)$/gm, ";$1;;\n;;;;")}`],
    ["under a title that names the columns", `sep=;\n"Run 3; x, y and t\nof 2024";;\nPlot of x y t\n\n${german}`],
    [
      "in another order, with an index and notes",
      ',Value,T,note,Y,X\n0,-3.5,.1,"a, ""b""",1.25,.5\n1,1.2345E+03,2,,0.125,1',
    ],
    ["beside remarks", plain.replace("value", "level,Remarks").replace("-3.5", "-3.5,2 tries")],
    ["with time and T", plain.replace("t,value", "time,T")],
    ["in a plane", plain.replace(/^/gm, "0,").replace("0,", "z,").slice(0, -2)],
    ["joined from two files", plain.replace("\n1,", "\nx,y,t,value\n# more\n1,")],
  ])("%s", (_, data) => {
    const { points, times, values, weights } = read(data);
    expect([points, times, values].map((list) => Array.from(list ?? []))).toEqual([
      [0.5, 1.25, 1, 0.125],
      [0.1, 2],
      [-3.5, 1234.5],
    ]);
    expect(weights).toBeUndefined();
  });
});

it("reads weights, and leaves out rows without a value", () => {
  const { values, weights, lines, warnings } = read("x,u,Weight\n1,2,3\n2,#N/A,1\n\n3,,1\n4,5,6", {
    dimension: 1,
    timed: false,
  });
  expect([values, weights, lines].map((list) => Array.from(list ?? []))).toEqual([
    [2, 5],
    [3, 6],
    [2, 6],
  ]);
  expect(warnings).toEqual(["data.csv, line 3: 2 rows without a value left out, of which this is the first"]);
});

it("takes the options that settle what is ambiguous", () => {
  const text = "x;y;t;T\n1;2;3;1.234";
  expect(read(text, { columns: { value: "T" }, decimal: "point" }).values[0]).toBe(1.234);
  expect(read(text, { columns: { t: "t" }, decimal: "comma" }).values[0]).toBe(1234);
  expect(read("a,b,c,d\n1,2,3,4", { columns: { x: "B", y: "a", t: "d" } }).points).toEqual(Float64Array.of(2, 1));
});

it.each<[string | Uint8Array, RegExp, Partial<MeasurementOptions>?]>([
  ["x;y;t;value\n1;2;3;1.234", /line 2: .*"1.234", which may be 1.234 or 1234; .*decimal: point/],
  ["x;y;t;value\n0,5;2;3;1.234", /line 2: .*may be 1.234 or 1234/],
  ["x;y;t;value\n0,5;0.5;3;1,234", /line 2: .*may be 1234 or 1.234/],
  ["x,y,t,value\n0,5,1,2,3", /line 2: expected 4 cells.*found 5; with decimal commas/],
  ["x y t value\n1 2 3 4\n1 2 3", /line 3: expected 4 cells/],
  ["x,y,t,T\n1,2,3,4", /line 1: expected one column for t, found 2: "t", "T"/],
  ["x,y,t,a,b\n1,2,3,4,5", /one column for value, found 2: "a", "b"; .*columns.value/],
  ["title\nx,y,value\n1,2,3", /line 2: expected one column for t, found none/],
  ["1,2,3,4", /expected a header with the columns x, y, t, value/],
  ["", /an empty file/],
  ["x,y,t,value\n", /measurements below the header/],
  ["x,y,t,value\n1,2,01/02/2024,4", /line 2: .*column "t", found "01\/02\/2024"; write dates/],
  ["x,y,t,value\n1,2,3,4\n1,,3,4", /line 3: .*column "y", found an empty cell/],
  ["x,y,t,value\n1,2,3,4%", /without units, per cent/],
  ["x,y,t,value\n1,2,3,4\nTotal,,,4", /line 3: .*found "Total"/],
  ["x,y,z,t,value\n1,2,0,3,4\n1,2,1,3,4", /line 3: .*column "z".*2 dimensions/],
  [plain, /does not depend on time/, { timed: false }],
  [german, /decimal says that the mark is "."/, { decimal: "point" }],
  [Uint8Array.of(80, 75, 3, 4, 0, 0), /workbook.*save the sheet as CSV/],
])("names the cause: case %#", (data, message, options) => {
  expect(() => read(data, options)).toThrow(message);
  expect(() => read(data, options)).toThrow(FormatError);
});
