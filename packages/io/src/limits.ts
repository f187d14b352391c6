/** What the readers refuse to go beyond. Counts in a file are also checked against its length before any allocation. */
export const readLimits = {
  /** Size of one file. */
  bytes: 268_435_456,
  /** Size of a gzip file once unpacked. */
  inflatedBytes: 67_108_864,
  /** Depth of XML elements, JSON values and chains of IGES transforms. */
  nesting: 64,
  /** XML elements and attributes, or JSON objects, arrays, keys and strings, in one file. */
  nodes: 2_000_000,
  patches: 100_000,
  /** Control points of all patches together. */
  controlPoints: 10_000_000,
  /** Rows, and columns, of a Matrix Market file. */
  matrixRows: 20_000_000,
} as const;
