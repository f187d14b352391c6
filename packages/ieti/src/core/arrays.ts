export function concatenate(parts: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(parts.reduce((total, { length }) => total + length, 0));
  let end = 0;
  for (const part of parts) {
    all.set(part, end);
    end += part.length;
  }
  return all;
}

export function placesOf(list: Int32Array): Map<number, number> {
  const places = new Map<number, number>();
  for (let i = 0; i < list.length; i++) places.set(list[i], i);
  return places;
}

export const ascending = (count: number, from = 0): Int32Array => new Int32Array(count).map((_, i) => from + i);
