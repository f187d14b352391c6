const decimal = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** Fortran writes D or Q for E, and no letter at all before an exponent of three digits. */
const fortran = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))[dDqQ]([+-]?\d+)$|^([+-]?\d*\.\d+)([+-]\d{3})$/;

function parseDecimal(word: string): number {
  if (decimal.test(word)) return Number(word);
  // U+2212 is the minus sign of text that was pasted from a document.
  if (word.includes("\u2212")) return parseDecimal(word.replaceAll("\u2212", "-"));
  const parts = fortran.exec(word);
  return parts ? Number(`${parts[1] ?? parts[3]}e${parts[2] ?? parts[4]}`) : Number.NaN;
}

/** The value of a decimal number, a Fortran one or a fraction such as 1/3. NaN for anything else, overflow included. */
export function parseNumber(word: string): number {
  const slash = word.indexOf("/");
  const value =
    slash < 0 ? parseDecimal(word) : parseDecimal(word.slice(0, slash)) / parseDecimal(word.slice(slash + 1));
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Help for a word that should have been a number. */
export const numberAdvice = (word: string): string | undefined =>
  /\d[,;]/.test(word) ? "write decimals with a point, and separate numbers by blanks" : undefined;

/** Numbers in their shortest form that reads back exactly, separated by blanks. */
export const formatNumbers = (values: readonly number[] | Float64Array): string => values.join(" ");

/** The same, `width` numbers to a line. */
export const formatRows = (values: Float64Array, width: number): string =>
  Array.from({ length: values.length / width }, (_, i) =>
    formatNumbers(values.subarray(i * width, (i + 1) * width)),
  ).join("\n");
