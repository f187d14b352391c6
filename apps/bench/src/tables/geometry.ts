import { readFileSync } from "node:fs";
import type { Domain } from "@knotwork/geometry";
import { readGeometry } from "@knotwork/io";
import { findGeometry, type PublicGeometry } from "../files.js";

/** Reads a public geometry under `KNOTWORK_SHARED`. If it is missing, the cells that asked for it are skipped. */
export function loadGeometry(geometry: PublicGeometry): Domain {
  return readGeometry(readFileSync(findGeometry(geometry)), { name: geometry.file }).domain;
}
