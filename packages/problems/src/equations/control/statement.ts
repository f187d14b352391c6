// From the keys of a problem file to the problem that the library takes.
import { convectionForm, diffusionForm, massForm, type Space, sourceOf } from "@knotwork/assembly";
import type { ControlProblem, Measurements, ParabolicControlProblem } from "@knotwork/control";
import { add, differentiate } from "@knotwork/expressions";
import { readMeasurements } from "@knotwork/io";
import type { SplineBasis } from "@knotwork/splines";
import type { Place } from "../../place.js";
import type { Datum, Formula } from "../../schema/formula.js";
import { timeBasis, within } from "../../time/keys.js";
import { coefficientOf, datumOf, type Labelled, vectorOf } from "../coefficients.js";
import type { Statement } from "../equation.js";
import type { ControlCondition, ControlKeys, ControlSections, MeasurementKeys } from "./keys.js";

export type ControlStatement = Statement<ControlKeys, ControlCondition, Formula, ControlSections>;

function measurementsOf(
  { file, ...options }: MeasurementKeys,
  statement: ControlStatement,
  timed: boolean,
): Measurements {
  const { readFile, domain, place, warn } = statement;
  const { lines, warnings, ...table } = place.at("measurements").blame(() => {
    if (!readFile) throw new RangeError(`cannot read ${file}: pass the option readFile`);
    return readMeasurements(readFile(file), { ...options, name: file, dimension: domain.dimension, timed });
  });
  for (const warning of warnings) warn(warning);
  return { ...table, origin: { file, lines } };
}

function observedTimes({ intervals, instants }: NonNullable<ControlKeys["observation"]>, time: SplineBasis) {
  const inside = (t: number, place: Place): number => {
    const found = within(time, t);
    if (found === undefined) throw place.error(`${t} is outside the time interval, from 0 to ${time.end}`);
    return found;
  };
  return {
    instants: instants?.map(({ value, place }) => inside(value, place)),
    intervals: intervals?.map(({ value: [from, to], place }) => {
      if (from >= to) throw place.error(`the interval from ${from} to ${to} is empty`);
      return [inside(from, place), inside(to, place)] as const;
    }),
  };
}

function checkKeys({ keys, place, boundary, domain, root, warn }: ControlStatement): number {
  if (keys.regularization === undefined)
    throw place.error('the key "regularization" is missing: a positive number such as 1e-3');
  if (!keys.desired && !keys.measurements)
    throw place.error("expected desired, a formula, or measurements, a CSV file");
  const idle = keys.measurements && (["desired", "observation"] as const).find((key) => keys[key]);
  if (idle)
    throw place.at(idle).error("measurements say what is observed, and where and when; give one of the two keys");
  if (boundary.flatMap(({ sides }) => sides).length < domain.outerSides.length)
    warn(
      `${root.at("boundary").label}: sides that are left out have dirichlet: 0, as the state of a control problem has no natural condition`,
    );
  return keys.regularization;
}

export function problemOf(
  statement: ControlStatement,
  space: Space,
  exact: Labelled | undefined,
  inTime: boolean,
): ControlProblem & ParabolicControlProblem {
  const { keys, sections, boundary } = statement;
  const { dimension } = space.domain;
  const regularization = checkKeys(statement);
  const { diffusion, observation = {} } = keys;
  const velocity = keys.velocity && vectorOf(keys.velocity, dimension);
  const reaction = keys.reaction && coefficientOf(keys.reaction, dimension);
  const form = [
    ...diffusionForm(space, diffusion),
    ...(velocity ? convectionForm(space, velocity) : []),
    ...(reaction ? massForm(space, reaction) : []),
  ];
  const derivedSource = () => exact && add(differentiate(exact.formula, "t"), sourceOf(form, [exact])[0]);
  const orExact = (given: Datum): Labelled => datumOf(given, dimension, () => exact?.formula);
  return {
    space,
    regularization,
    diffusion,
    velocity,
    reaction,
    source: keys.source && datumOf(keys.source, dimension, derivedSource),
    initial: keys.initial && orExact(keys.initial),
    dirichlet: boundary.map(({ sides, condition }) => ({ sides, value: orExact(condition.dirichlet as Datum) })),
    desired: keys.desired && orExact(keys.desired),
    region: observation.region && coefficientOf(observation.region, dimension),
    measurements: keys.measurements && measurementsOf(keys.measurements, statement, inTime),
    ...(inTime && { time: sections.time ?? {}, ...observedTimes(observation, timeBasis(space, sections.time)) }),
  };
}
