import { findGeometry, type PublicGeometry, Unavailable } from "../files.js";

/** Poisson with u = sin x cos y, Dirichlet data everywhere and maximal smoothness, solved to 1e-8. */
export interface Workload {
  readonly geometry: PublicGeometry;
  /** The stock shape that equals the geometry file, and stands in where that is missing. */
  readonly shape?: string;
  readonly degree: number;
  readonly subdivisions: number;
}

const gismoData = (commit: string, path: string): PublicGeometry => ({
  file: `gismo/${path.split("/").at(-1)}`,
  publishedAt: `https://github.com/gismo/gismo/blob/${commit}/filedata/${path}`,
});

export const twistedBox = (degree: number, subdivisions: number): Workload => ({
  geometry: gismoData("3a24cee35bef69b5495133f4165b9268f0ce7231", "volumes/twistedFlatQuarterAnnulus.xml"),
  shape: "twisted-box",
  degree,
  subdivisions,
});

const gismoCommit = "c405448b6c676a2ed1c0f316e23a63c20d25f658";

export const workloads: Record<"box-p3" | "box-p5" | "yeti-p4" | "fichera-p3", Workload> = {
  "box-p3": twistedBox(3, 64),
  "box-p5": twistedBox(5, 32),
  "yeti-p4": { geometry: gismoData(gismoCommit, "domain2d/yeti_mp2.xml"), degree: 4, subdivisions: 64 },
  "fichera-p3": { geometry: gismoData(gismoCommit, "volumes/twisted_fichera.xml"), degree: 3, subdivisions: 32 },
};

export const sized = (workload: Workload, small: boolean): Workload =>
  small ? { ...workload, subdivisions: 8 } : workload;

function geometryEntry({ geometry, shape }: Workload): string | { shape: string } {
  try {
    return findGeometry(geometry);
  } catch (error) {
    if (error instanceof Unavailable && shape) return { shape };
    throw error;
  }
}

export const exactSolution = "sin(x)*cos(y)";

/** The contents of the workload's problem file. */
export function problemOf(workload: Workload): object {
  return {
    geometry: geometryEntry(workload),
    equation: { type: "poisson", source: "2*sin(x)*cos(y)" },
    boundary: [{ on: "all", dirichlet: exactSolution }],
    space: { degree: workload.degree, subdivisions: workload.subdivisions, keepKinks: false },
  };
}
