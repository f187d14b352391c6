// Measurements at points: M_O = CᵀC, where row i of C holds √weight times the functions at measurement i.
import type { Space } from "@knotwork/assembly";
import { locate } from "@knotwork/geometry";
import { requireMemory } from "@knotwork/kernels";
import {
  applyOperator,
  matrixOperator,
  productOperator,
  type RowBandMatrix,
  transposedOperator,
} from "@knotwork/linalg";
import { checkLength } from "@knotwork/linalg/internal";
import { splineIntegrals } from "@knotwork/quadrature";
import { CsrMatrix } from "@knotwork/sparse";
import { collocate, tensorSize } from "@knotwork/splines";
import type { Cylinder } from "../discrete/cylinder.js";
import { basesOf } from "../discrete/gauss-grid.js";
import { cutColumns } from "../discrete/tensor.js";
import type { Measurements } from "../problem.js";
import { lazy, sumOverRanks } from "../resources.js";
import type { Observation } from "./observation.js";

const nameOf = ({ origin }: Measurements, i: number): string =>
  origin ? `${origin.file}, line ${origin.lines[i]}` : `Measurement ${i}`;

/** The times and weights, with their defaults. */
function checked({ spatial, stateTime, isStationary }: Cylinder, measurements: Measurements) {
  const { points, values } = measurements;
  const count = values.length;
  if (isStationary === (measurements.times !== undefined))
    throw new RangeError(
      isStationary ? "The measurements have times, but the problem has none." : "The measurements need times.",
    );
  const times = Float64Array.from(measurements.times ?? new Float64Array(count));
  const weights = Float64Array.from(measurements.weights ?? new Float64Array(count).fill(1));
  checkLength("The list of the measurements' coordinates", points, count * spatial.state.domain.dimension);
  checkLength("The list of the measurements' times", times, count);
  checkLength("The list of the measurements' weights", weights, count);
  for (let i = 0; i < count; i++) {
    const refuse = (cause: string): never => {
      throw new RangeError(`${nameOf(measurements, i)}: ${cause}.`);
    };
    if (!Number.isFinite(values[i])) refuse(`the value ${values[i]} is not finite`);
    if (!(weights[i] >= 0 && weights[i] < Infinity)) refuse(`the weight ${weights[i]} is negative or not finite`);
    if (!(times[i] >= 0 && times[i] <= stateTime.end * (1 + 1e-12)))
      refuse(`the time ${times[i]} is not between 0 and the end, ${stateTime.end}`);
  }
  if (!weights.some((weight, i) => weight > 0 && (isStationary || times[i] > 0)))
    throw new RangeError(
      `The observation is empty: there is no measurement${isStationary ? "" : " after t = 0"} with a positive weight.`,
    );
  return { times, weights };
}

/** The parameters of the distinct points, by direction, and which of them each measurement was taken at. */
function locateSensors({ domain }: Space, measurements: Measurements) {
  const { points, values } = measurements;
  const parameters = Array.from({ length: domain.dimension }, (): number[] => []);
  const numbers = new Map<string, number>();
  const sensorOf = Int32Array.from({ length: values.length }, (_, i) => {
    const point = parameters.map((_, k) => points[i * domain.dimension + k]);
    const key = point.join(", ");
    if (!numbers.has(key)) {
      const found = point.every(Number.isFinite) && locate(domain, point);
      if (!found) throw new RangeError(`${nameOf(measurements, i)}: the point (${key}) is outside the domain.`);
      for (const [k, list] of parameters.entries()) list.push(found.parameters[k]);
      numbers.set(key, numbers.size);
    }
    return numbers.get(key) as number;
  });
  return { parameters, sensorOf };
}

/** Row i holds scales[i] times the tensor product of the rows i of the tables, of which there is one a direction. */
function pointValues(tables: readonly RowBandMatrix[], scales: Float64Array): CsrMatrix {
  const [rows, length] = [scales.length, tensorSize(tables.map(({ width }) => width))];
  requireMemory(12 * rows * length, `The matrix of ${rows} measurements`, "Lower the degree, or thin them out.");
  const [columnIndices, values] = [new Int32Array(rows * length), new Float64Array(rows * length)];
  for (let i = 0, start = 0; i < rows; i++, start += length) {
    values[start] = scales[i];
    let [filled, stride] = [1, 1];
    for (const { columns, width, first, values: line } of tables) {
      for (let a = width - 1; a >= 0; a--) {
        for (let from = start, to = start + a * filled; from < start + filled; from++, to++) {
          values[to] = values[from] * line[i * width + a];
          columnIndices[to] = columnIndices[from] + (first[i] + a) * stride;
        }
      }
      filled *= width;
      stride *= columns;
    }
  }
  const rowStarts = new Int32Array(rows + 1).map((_, i) => i * length);
  return new CsrMatrix({
    rows,
    columns: tensorSize(tables.map(({ columns }) => columns)),
    rowStarts,
    columnIndices,
    values,
  });
}

export function pointObservation(cylinder: Cylinder, measurements: Measurements, inner: Int32Array): Observation {
  const { spatial, stateTime, stateLayers, communicator } = cylinder;
  const bases = basesOf(spatial.state);
  const { times, weights } = checked(cylinder, measurements);
  const { parameters, sensorOf } = locateSensors(spatial.state, measurements);
  const inTime = collocate(stateTime, times);
  const { own, window } = stateLayers;
  // The measurements that bear on the rank's own rows.
  const near = Int32Array.from(times.keys()).filter(
    (i) => inTime.first[i] < own.to && inTime.first[i] + inTime.width > own.from,
  );
  const ofNear = (entry: (i: number) => number): Float64Array => Float64Array.from(near, entry);
  const roots = ofNear((i) => Math.sqrt(weights[i]));
  const places = bases.map((basis, k) =>
    collocate(
      basis,
      ofNear((i) => parameters[k][sensorOf[i]]),
    ),
  );
  const moments = cutColumns(
    collocate(
      stateTime,
      ofNear((i) => times[i]),
    ),
    window,
  );
  const sampling = pointValues([...places, moments], roots);
  const data = roots.map((root, j) => root * measurements.values[near[j]]);
  const atTimes = matrixOperator(inTime);
  const volume = spatial.grid.weights.reduce((total, weight) => total + weight, 0);
  const order = Int32Array.from(times.keys()).sort((i, j) => times[i] - times[j]);
  const rule = {
    points: Float64Array.from(order, (i) => times[i]),
    weights: Float64Array.from(order, (i) => weights[i] / volume),
  };
  const sensors = lazy(() => Int32Array.from(parameters[0].keys()));
  return {
    operator: productOperator([transposedOperator(sampling), sampling]),
    matrix: () => sampling.transpose().multiply(sampling),
    load: applyOperator(transposedOperator(sampling), data),
    misfit(state) {
      let total = 0;
      for (const [j, entry] of applyOperator(sampling, state).entries())
        if (stateLayers.holdsPoint(inTime, near[j])) total += (entry - data[j]) ** 2;
      return sumOverRanks(communicator, total) / 2;
    },
    inTime: splineIntegrals(stateTime, { rule }),
    addMode(mode, base) {
      const shares = new Float64Array(sensors().length);
      for (const [i, entry] of applyOperator(atTimes, mode).entries())
        shares[sensorOf[i]] += weights[i] * entry * entry;
      const tables = bases.map((basis, k) => collocate(basis, parameters[k]));
      const inSpace = pointValues(tables, shares.map(Math.sqrt)).submatrix(sensors(), inner);
      return base.add(inSpace.transpose().multiply(inSpace));
    },
  };
}
