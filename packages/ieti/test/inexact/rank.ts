// Each method on several ranks, checked on every rank against the same problem on one.
import assert from "node:assert/strict";
import * as iga from "@knotwork/assembly";
import { type Communicator, defineRank } from "@knotwork/parallel";
import { allFloating, inexactBddc, inexactIetiDp, solveIeti, spreadSpace } from "../../src/index.js";
import { problemOf, ring } from "../support.js";

export const methods = {
  minres: inexactIetiDp(),
  "bramble-pasciak": inexactIetiDp({ variant: "bramble-pasciak" }),
  nested: inexactIetiDp({ variant: "nested" }),
  bddc: inexactBddc(),
  "all-floating": allFloating(),
  "all-floating, parametric": allFloating({ local: "parametric" }),
};

/** Returns the status. */
export function program(communicator: Communicator, name: keyof typeof methods): string {
  const [method, domain] = [methods[name], ring(2, 2)];
  const options = { degree: 2, subdivisions: 2, patches: { 1: { subdivisions: 4 } } };
  const [whole, spread] = [iga.createSpace(domain, options), spreadSpace(domain, options, communicator)];
  const [alone, together] = [{}, { communicator }].map((team) => solveIeti(problemOf(whole), { method, ...team }));
  assert.deepEqual(together.history, alone.history);
  if (communicator.rank === 0) assert.deepEqual(together.coefficients, alone.coefficients);

  const apart = solveIeti(problemOf(spread), { method, communicator });
  const [expected, actual] = [
    iga.errorNorms(whole, alone.coefficients, "x"),
    iga.errorNorms(spread, apart.coefficients, "x"),
  ];
  assert.ok(Math.abs(actual.h1 / expected.h1 - 1) < 1e-7);
  assert.equal(apart.iteratedCount, alone.iteratedCount);
  return together.status;
}

export default defineRank(program);
