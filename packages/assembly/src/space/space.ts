import { createDomain, type Domain, Patch } from "@knotwork/geometry";
import { mergeBreakpoints } from "@knotwork/quadrature";
import { applyTensor, isNested, SplineBasis, tensorSize, transferMatrix } from "@knotwork/splines";
import { range, remembered } from "../memo.js";
import { buildBases } from "./bases.js";
import { chooseConforming, numberFunctions } from "./gluing.js";
import { gatherValues } from "./index-box.js";
import { perDirection, type SpaceOptions } from "./options.js";
import type { Portion } from "./portion.js";

/** The tensor-product functions of one patch, direction 1 fastest. */
export interface PatchSpace {
  readonly bases: readonly SplineBasis[];
  readonly sizes: readonly number[];
  readonly size: number;
  /** For a NURBS basis wᵢ Bᵢ / W, the wᵢ; W is the geometry's weight function. */
  readonly weights?: Float64Array;
}

/** Scalar functions on all patches. */
export interface ScalarSpace {
  readonly patches: readonly PatchSpace[];
  /** For each patch, the number in this space of each of its functions. */
  readonly dofs: readonly Int32Array[];
  readonly size: number;
  /** For each interface of the domain, whether the two sides share their functions. */
  readonly conforming: readonly boolean[];
}

/** One scalar space for each component of a field. A coefficient vector holds the components one after another. */
export interface Space {
  readonly domain: Domain;
  readonly components: readonly ScalarSpace[];
  /** Where each component starts in a coefficient vector. */
  readonly offsets: readonly number[];
  readonly size: number;
  /** For each patch and direction, a basis on the mesh that refines those of all components. */
  readonly meshes: readonly (readonly SplineBasis[])[];
  readonly elementCount: number;
  /** Gauss points per element, by direction. */
  readonly quadraturePoints: readonly number[];
  /** A factor on the default interior penalty. */
  readonly penalty: number;
  /** @internal Set if the space is spread over ranks. Its size and its numbers are then those of this rank's vectors. */
  readonly portion?: Portion;
}

function refinedWeights(patch: Patch, index: number, bases: readonly SplineBasis[]): Float64Array | undefined {
  if (!patch.weights) return undefined;
  const k = bases.findIndex((basis, direction) => !isNested(patch.bases[direction], basis));
  if (k >= 0) {
    throw new RangeError(
      `basis: nurbs needs a space that holds the geometry's weights, but in direction ${k + 1} of patch ${index} it does not. ` +
        `Use degree ${patch.bases[k].degree} or more with keepKinks, or basis: bspline.`,
    );
  }
  return applyTensor(
    bases.map((basis, direction) => transferMatrix(patch.bases[direction], basis)),
    patch.weights,
  );
}

function commonMesh(bases: readonly SplineBasis[]): SplineBasis {
  if (bases.every((basis) => basis === bases[0])) return bases[0];
  const degree = Math.max(...bases.map((basis) => basis.degree));
  return SplineBasis.fromBreakpoints(degree, mergeBreakpoints(bases.map((basis) => basis.breakpoints)));
}

export function spaceOf(domain: Domain, components: readonly ScalarSpace[], options: SpaceOptions): Space {
  const { penalty = 1 } = options;
  if (!(penalty > 0 && penalty < Number.POSITIVE_INFINITY))
    throw new RangeError(`penalty must be positive, not ${penalty}.`);
  const meshes = domain.patches.map((_, patch) =>
    range(domain.dimension).map((k) => commonMesh(components.map(({ patches }) => patches[patch].bases[k]))),
  );
  const highestDegree = meshes.flat().reduce((highest, { degree }) => Math.max(highest, degree), 0);
  const sizeBefore = (count: number): number => components.slice(0, count).reduce((total, { size }) => total + size, 0);
  return {
    domain,
    components,
    offsets: components.map((_, component) => sizeBefore(component)),
    size: sizeBefore(components.length),
    meshes,
    elementCount: meshes.reduce((total, mesh) => total + tensorSize(mesh.map(({ elementCount }) => elementCount)), 0),
    quadraturePoints: perDirection(
      "quadraturePoints",
      options.quadraturePoints ?? highestDegree + 1,
      domain.dimension,
      1,
      () => 64,
    ),
    penalty,
  };
}

/** Refuses what no space can be made of, and returns the number of components. */
function checkedComponents(domain: Domain, options: SpaceOptions): number {
  if (domain.spaceDimension !== domain.dimension) {
    throw new RangeError(
      `The geometry has ${domain.dimension} direction(s) in ${domain.spaceDimension} dimensions. Equations on curved shells and wires are not supported.`,
    );
  }
  if (domain.defects.length > 0) throw new RangeError(`The geometry has a defect: ${domain.defects[0].message}`);
  return perDirection("components", options.components ?? 1, 1, 1, () => 64)[0];
}

/** The spline space on a patch or a domain. */
export function createSpace(geometry: Domain | Patch, options: SpaceOptions = {}): Space {
  const domain = geometry instanceof Patch ? createDomain([geometry]) : geometry;
  const count = checkedComponents(domain, options);
  const patches = buildBases(domain, options).map((bases, index): PatchSpace => {
    const sizes = bases.map((basis) => basis.size);
    const weights = options.basis === "nurbs" ? refinedWeights(domain.patches[index], index, bases) : undefined;
    return { bases, sizes, size: tensorSize(sizes), weights };
  });
  const conforming = chooseConforming(domain, patches, options.coupling);
  const numbering = numberFunctions(
    patches,
    domain.interfaces.filter((_, index) => conforming[index]),
  );
  return spaceOf(domain, new Array<ScalarSpace>(count).fill({ patches, conforming, ...numbering }), options);
}

/** The bases and interfaces of `createSpace` without its numbering, or anything else that has an entry for each function. */
export function layOutSpace(domain: Domain, options: SpaceOptions): Space {
  const count = checkedComponents(domain, options);
  // Weights are computed on demand, and kept for the two patches of an interface.
  const recent = new Map<number, Float64Array | undefined>();
  const patches = buildBases(domain, options, false).map((bases, index): PatchSpace => {
    const sizes = bases.map((basis) => basis.size);
    const plain = { bases, sizes, size: tensorSize(sizes) };
    if (options.basis !== "nurbs") return plain;
    return {
      ...plain,
      get weights() {
        if (recent.size > 2) recent.clear();
        return remembered(recent, index, () => refinedWeights(domain.patches[index], index, bases));
      },
    };
  });
  const conforming = chooseConforming(domain, patches, options.coupling);
  const scalar: ScalarSpace = { patches, conforming, dofs: [], size: 0 };
  return spaceOf(domain, new Array<ScalarSpace>(count).fill(scalar), options);
}

/** The product of spaces on one domain, such as velocity and pressure. Their components are numbered in order. */
export function mixedSpace(
  spaces: readonly Space[],
  options: Pick<SpaceOptions, "quadraturePoints" | "penalty"> = {},
): Space {
  if (spaces.length === 0 || spaces.some(({ domain }) => domain !== spaces[0].domain)) {
    throw new RangeError("A mixed space needs one or more spaces that were created on the same domain object.");
  }
  return spaceOf(
    spaces[0].domain,
    spaces.flatMap(({ components }) => components),
    options,
  );
}

export function checkCoefficients(space: Pick<Space, "size">, coefficients: Float64Array): void {
  if (coefficients.length === space.size) return;
  throw new RangeError(
    `Expected ${space.size} coefficients, one for each function, but there are ${coefficients.length}.`,
  );
}

/** The coefficients of one component of a field in the tensor-product basis of one patch. */
export function patchCoefficients(
  space: Space,
  coefficients: Float64Array,
  patch: number,
  component = 0,
): Float64Array {
  checkCoefficients(space, coefficients);
  return gatherValues(coefficients.subarray(space.offsets[component]), space.components[component].dofs[patch]);
}
