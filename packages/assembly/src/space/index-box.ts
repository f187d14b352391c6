/** All sums of one offset per direction, the first direction fastest: the numbers of a box of tensor entries. */
export function indexBox(offsets: readonly ArrayLike<number>[]): Int32Array {
  const indices = new Int32Array(offsets.reduce((count, list) => count * list.length, 1));
  let filled = 1;
  for (const list of offsets) {
    for (let j = list.length - 1; j >= 0; j--) {
      for (let i = 0, offset = list[j]; i < filled; i++) indices[j * filled + i] = indices[i] + offset;
    }
    filled *= list.length;
  }
  return indices;
}

/** What one step in each direction adds to the number of a tensor entry. */
export function stridesOf(sizes: readonly number[]): number[] {
  return sizes.map((_, k) => sizes.slice(0, k).reduce((product, size) => product * size, 1));
}

/** The index in each direction of a tensor's entry. */
export function digitsOf(entry: number, sizes: readonly number[]): number[] {
  return stridesOf(sizes).map((stride, k) => Math.floor(entry / stride) % sizes[k]);
}

/** stride · (from, from + 1, …, from + count − 1). */
export function steps(from: number, count: number, stride: number): number[] {
  return Array.from({ length: count }, (_, i) => (from + i) * stride);
}

export function gatherValues(values: ArrayLike<number>, indices: ArrayLike<number>): Float64Array {
  const gathered = new Float64Array(indices.length);
  for (let i = 0; i < gathered.length; i++) gathered[i] = values[indices[i]];
  return gathered;
}

/** table[indices[i]] + shift; −1 stays −1. */
export function gatherIndices(table: Int32Array, indices: Int32Array, shift = 0): Int32Array {
  const gathered = new Int32Array(indices.length);
  for (let i = 0; i < gathered.length; i++) gathered[i] = indices[i] < 0 ? -1 : table[indices[i]] + shift;
  return gathered;
}

/** The place of each number below `size` in `list`, or −1. */
export function placesIn(list: Int32Array, size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  for (let i = 0; i < list.length; i++) {
    if (places[list[i]] !== -1)
      throw new RangeError(`Function ${list[i]} is listed twice, or is none of the ${size} that there are.`);
    places[list[i]] = i;
  }
  return places;
}
