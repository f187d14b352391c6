// Counts what one rank really sends between the ends of the second and the third iteration.
import * as iga from "@knotwork/assembly";
import { twistedBox } from "@knotwork/geometry";
import { solveIeti } from "@knotwork/ieti";
import { type Communicator, defineRank } from "@knotwork/parallel";
import { cutInto } from "../src/papers/inexact-ieti/domains.js";

export function problemOf(coupling: "conforming" | "dg") {
  const space = iga.createSpace(cutInto(twistedBox(), [2, 3, 2]), { degree: 2, subdivisions: [1, 2, 1], coupling });
  const constraints = iga.dirichletConstraints(space, [{ sides: space.domain.outerSides.slice(0, 2), value: 0 }]);
  return { space, form: iga.diffusionForm(space), load: iga.loadForm(space, "x*y"), constraints };
}

export function program(plain: Communicator, coupling: "conforming" | "dg") {
  const [counts, marks] = [new Float64Array(4), [] as Float64Array[]];
  const add = (at: number, numbers: number): void => {
    counts[at]++;
    counts[at + 1] += 8 * numbers;
  };
  const communicator: Communicator = {
    ...plain,
    exchange(messages) {
      for (const { send } of messages) add(0, send.length);
      return plain.exchange(messages);
    },
    allReduce(values, reduction) {
      add(2, values.length);
      plain.allReduce(values, reduction);
    },
    allGather(values) {
      const all = plain.allGather(values);
      add(
        2,
        all.reduce((total, { length }) => total + length, 0),
      );
      return all;
    },
  };
  solveIeti(problemOf(coupling), { communicator, onIteration: () => marks.push(counts.slice()) < 3 });
  return plain
    .allGather(marks[2].map((count, k) => count - marks[1][k]))
    .map(([messages, bytes, collectives, collectiveBytes]) => ({ messages, bytes, collectives, collectiveBytes }));
}

export default defineRank(program);
