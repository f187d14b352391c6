export const rounded = (value: number, digits = 6): string => String(Number(value.toPrecision(digits)));

/** Such as "1,024". Written out, because `toLocaleString` takes longer to start than a small solve. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (count: number, noun: string, many = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : many}`;
