import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Unavailable } from "../files.js";

export interface Measurement {
  readonly seconds: number;
  readonly peakMemoryMB?: number;
  readonly iterations?: number;
  /** The size of the space, and what Dirichlet conditions leave of it. Entrants that give them must agree. */
  readonly dofs?: number;
  readonly unknowns?: number;
  /** Against the known solution. Measuring it is not timed. */
  readonly l2Error?: number;
  readonly note?: string;
}

export interface Entrant {
  readonly name: string;
  /** Runs once, with a folder for temporary files. Throws {@link Unavailable} to be skipped. */
  run(scratch: string): Measurement;
}

export interface Race {
  readonly name: string;
  readonly description: string;
  /** Whether the entrants solve problems of different sizes, so that their times are compared per unknown. */
  readonly perUnknown?: boolean;
  /** Ours first: ratios are relative to it. `small` asks for a size that only shows that everything runs. */
  entrants(small: boolean): Entrant[];
}

export interface Finished extends Measurement {
  readonly name: string;
  readonly status: "finished";
  /** The seconds of every round. The other figures are those of the fastest. */
  readonly samples: number[];
  readonly secondsPerUnknown?: number;
  /** This entrant's figure over the first entrant's: above 1, the first is faster or smaller. */
  readonly timeRatio?: number;
  readonly memoryRatio?: number;
}

export type Outcome =
  Finished | { readonly name: string; readonly status: "skipped" | "failed"; readonly reason: string };

export interface RaceResult {
  readonly name: string;
  readonly description: string;
  readonly entrants: Outcome[];
}

function runOnceMore(entrant: Entrant, earlier: Finished | undefined): Outcome {
  const { name } = entrant;
  const scratch = mkdtempSync(join(tmpdir(), "knotwork-race-"));
  try {
    const latest = entrant.run(scratch);
    const fastest = earlier && earlier.seconds <= latest.seconds ? earlier : latest;
    return { name, status: "finished", ...fastest, samples: [...(earlier?.samples ?? []), latest.seconds] };
  } catch (error) {
    return { name, status: error instanceof Unavailable ? "skipped" : "failed", reason: (error as Error).message };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const quotient = (a?: number, b?: number): number | undefined => (a && b ? a / b : undefined);

function compare(other: Finished, first: Finished, perUnknown: boolean): Outcome {
  for (const size of perUnknown ? [] : (["dofs", "unknowns"] as const)) {
    if (other[size] && first[size] && other[size] !== first[size]) {
      const reason = `not the same problem: ${other[size]} ${size}, but ${first.name} has ${first[size]}`;
      return { name: other.name, status: "failed", reason };
    }
  }
  const time = perUnknown ? "secondsPerUnknown" : "seconds";
  return {
    ...other,
    timeRatio: quotient(other[time], first[time]),
    memoryRatio: quotient(other.peakMemoryMB, first.peakMemoryMB),
  };
}

export interface RaceOptions {
  readonly repeat: number;
  readonly small: boolean;
  readonly onStart?: (entrant: string, round: number) => void;
}

/** Runs the entrants one at a time, taking turns, so that a slow spell of the machine falls on all of them. */
export function runRace(race: Race, { repeat, small, onStart }: RaceOptions): RaceResult {
  const { name, description, perUnknown = false } = race;
  const entrants = race.entrants(small);
  const outcomes: Outcome[] = [];
  for (let round = 1; round <= repeat; round++) {
    entrants.forEach((entrant, i) => {
      const earlier: Outcome | undefined = outcomes[i];
      if (earlier && earlier.status !== "finished") return;
      onStart?.(entrant.name, round);
      outcomes[i] = runOnceMore(entrant, earlier);
    });
  }
  const [first, ...others] = outcomes.map((outcome) =>
    perUnknown && outcome.status === "finished"
      ? { ...outcome, secondsPerUnknown: quotient(outcome.seconds, outcome.unknowns) }
      : outcome,
  );
  const compared = others.map((other) =>
    first.status === "finished" && other.status === "finished" ? compare(other, first, perUnknown) : other,
  );
  return { name, description, entrants: [first, ...compared] };
}
