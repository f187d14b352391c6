// The rows of a table in text, as spreadsheets save it. Libraries for CSV guess a separator from counts of characters,
// which decimal commas and titles mislead; here the header decides.

export interface Row {
  /** Without their quotes and outer blanks. */
  readonly cells: readonly string[];
  /** Where the row starts in the text. */
  readonly offset: number;
}

/** A blank stands for any run of blanks and tabs. */
export const separators: readonly string[] = ["\t", ";", ",", "|", " "];

const invisible = /^[\s\u200b]+|[\s\u200b]+$/g;

/** The rows that are not empty. A cell in double quotes may hold separators, line ends and doubled quotes. */
export function* rowsOf(text: string, separator: string): Generator<Row> {
  const [mark, lead] = separator === " " ? [" \\t", "[ \\t]*"] : [separator, " *"];
  const quoted = `=?"((?:[^"]|""){0,10000})"${separator === " " ? "" : " *"}(?=[${mark}\\n]|$)`;
  const cell = new RegExp(`${lead}(?:${quoted}|([^${mark}\\n]*))([${mark}]?)`, "y");
  for (let offset = 0; offset < text.length; offset = cell.lastIndex + 1) {
    const cells: string[] = [];
    cell.lastIndex = offset;
    for (let goesOn = true; goesOn; ) {
      const [, inQuotes, plain, end] = cell.exec(text) as RegExpExecArray;
      cells.push((inQuotes?.replaceAll('""', '"') ?? plain).replace(invisible, ""));
      goesOn = end !== "";
    }
    while (cells.at(-1) === "") cells.pop();
    if (cells.length > 0) yield { cells, offset };
  }
}
