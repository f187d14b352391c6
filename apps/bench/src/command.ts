/** A subcommand of `knotwork-bench`. */
export interface Command {
  /** The call, a description and the options, for `--help`. */
  readonly help: string;
  /** Takes the arguments after the subcommand's name and returns the exit status. Bad ones throw a RangeError. */
  run(args: string[]): number | Promise<number>;
}
