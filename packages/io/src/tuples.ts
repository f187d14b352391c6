/** Lengthens each interleaved tuple with zeros. Returns the array itself if there is nothing to add. */
export function padTuples(values: Float64Array, components: number, padded: number): Float64Array {
  if (components === padded) return values;
  const count = values.length / components;
  const result = new Float64Array(count * padded);
  for (let i = 0; i < count; i++) {
    for (let c = 0; c < components; c++) result[i * padded + c] = values[i * components + c];
  }
  return result;
}
