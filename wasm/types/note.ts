/** A warning, for programs as well as people. */
export interface Note {
  /** Which kind it is, such as `not_converged`. A later release may add others. */
  code: string;
  text: string;
  /** The command's flag that it concerns, without dashes, such as `sample-rate`; or empty. */
  option: string;
}
