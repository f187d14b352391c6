// Problems on a space that is spread over ranks, each checked on every rank against the same problem on one.
import assert from "node:assert/strict";
import * as iga from "@knotwork/assembly";
import { countOn, ownsPatch } from "@knotwork/assembly/internal";
import { annulusSector, createDomain, type Domain, refinePatch } from "@knotwork/geometry";
import { type Communicator, defineRank } from "@knotwork/parallel";
import { type IetiOptions, solveIeti, spreadSpace } from "../src/index.js";
import { ring, twisted } from "./support.js";

interface Case {
  readonly domain: () => Domain;
  readonly space: iga.SpaceOptions;
  readonly options?: IetiOptions;
  /** Without any, the solution floats. */
  readonly held?: (domain: Domain) => Domain["outerSides"];
}

const everyThird = ({ outerSides }: Domain) => outerSides.filter((_, k) => k % 3 === 0);
/** Linear across the ring, so that the knots there are kinks. */
const kinked = () => createDomain([refinePatch(annulusSector(), [3, 1])]);

export const cases: Record<string, Case> = {
  "conforming NURBS": { domain: ring, space: { degree: 3, subdivisions: 3, basis: "nurbs" }, held: everyThird },
  "patches that match only in part, by BDDC": {
    domain: ring,
    space: { degree: 2, subdivisions: [2, 3] },
    options: { method: "bddc" },
    held: everyThird,
  },
  "a solid, with the coarse problem on one rank": {
    domain: twisted,
    space: { degree: 2, subdivisions: 2, components: 3 },
    options: { coarse: "first" },
    held: everyThird,
  },
  "a floating scalar": { domain: ring, space: { degree: 2, subdivisions: 3 } },
  "a floating elastic body": { domain: ring, space: { degree: 2, subdivisions: 2, components: 2 } },
  "one patch with kinks": { domain: kinked, space: { degree: 2, subdivisions: 10 }, held: everyThird },
};

function solve(space: iga.Space, { held, options }: Case, own: IetiOptions) {
  const data = space.components.map((_, r) => `sin(x + ${r})*cos(y)`);
  const form =
    data.length > 1 ? iga.elasticityForm(space, { lambda: 2, mu: "1 + x" }) : iga.diffusionForm(space, "1 + x");
  const constraints = iga.dirichletConstraints(space, held ? [{ sides: held(space.domain), value: data }] : []);
  const result = solveIeti({ space, form, load: iga.loadForm(space, data), constraints }, { ...options, ...own });
  const { status, iterations, primalCount, subdomains, coefficients } = result;
  const sizes = { dofs: space.portion?.wholeSize ?? space.size, unknowns: countOn(space, constraints.unknowns) };
  const facts = { status, iterations, primalCount, subdomains, ...sizes };
  return { facts, coefficients, error: iga.errorNorms(space, coefficients, data).h1 };
}

/** Returns the share of all functions that the rank has. */
export function program(communicator: Communicator, name: string): number {
  const chosen = cases[name];
  const domain = chosen.domain();
  const [whole, spread] = [iga.createSpace(domain, chosen.space), spreadSpace(domain, chosen.space, communicator)];
  const [expected, actual] = [solve(whole, chosen, { threads: 1 }), solve(spread, chosen, { communicator })];
  assert.deepEqual(actual.facts, { ...expected.facts, status: "converged" });
  assert.ok(Math.abs(actual.error / expected.error - 1) < 1e-10);
  for (const patch of domain.patches.keys()) {
    if (!ownsPatch(spread, patch)) continue;
    for (const r of whole.components.keys()) {
      const own = iga.patchCoefficients(spread, actual.coefficients, patch, r);
      const gaps = iga
        .patchCoefficients(whole, expected.coefficients, patch, r)
        .map((value, i) => Math.abs(value - own[i]));
      assert.ok(Math.max(...gaps) < 1e-10, `patch ${patch} differs by ${Math.max(...gaps)}`);
    }
  }
  return spread.size / whole.size;
}

export default defineRank(program);
