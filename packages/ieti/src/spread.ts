import type { Space, SpaceOptions } from "@knotwork/assembly";
import { dotOn, gatherValues, layOutSpace, numberForRank, type Portion } from "@knotwork/assembly/internal";
import type { Domain } from "@knotwork/geometry";
import type { Communicator } from "@knotwork/parallel";
import { dealPatches } from "./core/deal.js";
import { type Action, iterate, spreadConjugateGradient } from "./core/krylov.js";

/** Every holder adds in the order of the ranks, so all get the same bits. */
function accumulator(communicator: Communicator, shared: ReadonlyMap<number, Int32Array>): Portion["accumulate"] {
  const all = Int32Array.from(new Set([...shared.values()].flatMap((places) => [...places])));
  return (vector) => {
    const messages = [...shared].map(([rank, places]) => {
      return { rank, places, send: gatherValues(vector, places), receive: new Float64Array(places.length) };
    });
    communicator.exchange(messages).wait();
    const own = { rank: communicator.rank, places: all, receive: gatherValues(vector, all) };
    for (let i = 0; i < all.length; i++) vector[all[i]] = 0;
    for (const { places, receive } of [own, ...messages].sort((a, b) => a.rank - b.rank))
      for (let i = 0; i < places.length; i++) vector[places[i]] += receive[i];
  };
}

/**
 * Like `createSpace`, for one rank of a job in which all make this call. The patches are dealt out by cost and locality,
 * and vectors hold only the functions of the rank's own. `dirichletConstraints`, `assembleLoad`, `integrate`,
 * `errorNorms` and `solveIeti` then work on the whole domain, and must be called by all ranks together.
 */
export function spreadSpace(domain: Domain, options: SpaceOptions, communicator: Communicator): Space {
  const layout = layOutSpace(domain, options);
  const { rank, size } = communicator;
  const owners = dealPatches(layout, size);
  const { space, counts, shared } = numberForRank(layout, owners, rank);
  const total = (values: Float64Array): void => communicator.allReduce(values);
  const counted = Float64Array.of(counts.reduce((sum, flag) => sum + flag, 0));
  total(counted);
  const accumulate = accumulator(communicator, shared);

  const solve: Portion["solve"] = (functions, shares, rhs, limits) => {
    const vector = new Float64Array(space.size);
    const [operator, preconditioner] = [shares.operator, shares.preconditioner].map(
      (share): Action =>
        (x, y) => {
          share(x, y);
          for (let i = 0; i < y.length; i++) vector[functions[i]] = y[i];
          accumulate(vector);
          for (let i = 0; i < y.length; i++) y[i] = vector[functions[i]];
        },
    );
    const dot = (x: Float64Array, y: Float64Array): number => dotOn(spread, functions, x, y);
    // No callback can stop one rank alone.
    return iterate(spreadConjugateGradient(), { operator, preconditioner, rhs, dot, anywhere: () => false }, limits);
  };
  const spread: Space = {
    ...space,
    portion: { rank, owners, wholeSize: counted[0], counts, total, accumulate, solve },
  };
  return spread;
}
