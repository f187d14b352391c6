export { FormatError, type Mismatch } from "./errors.js";
export { formatOfFileName, type GeometryFormat } from "./formats/detect.js";
export { type MatrixMarketMatrix, readMatrixMarket } from "./matrix-market/read.js";
export {
  type CompressedRows,
  type MatrixMarketOptions,
  writeMatrixMarket,
  writeMatrixMarketArray,
} from "./matrix-market/write.js";
export { type MeasurementFile, type MeasurementOptions, readMeasurements } from "./measurements/read.js";
export { type GeometryFile, type ReadOptions, readGeometry } from "./read.js";
export { type BezierPiece, writeVtu } from "./vtk/bezier.js";
export type { SplineField } from "./vtk/bezier-extraction.js";
export { type PvdStep, type VtmBlock, writePvd, writeVtm } from "./vtk/collections.js";
export { type GridField, type StructuredGrid, sampleParameters, writeVts } from "./vtk/structured.js";
export { type WriteOptions, type WrittenGeometry, writeGeometry } from "./write.js";
