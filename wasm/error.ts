/** What went wrong, in a form that can cross between threads. */
export interface Failure {
  /** `input`: a file cannot be used. `option`: an option is wrong. `engine`: not the caller's fault. */
  kind: "input" | "option" | "engine";
  reason: string;
  /** The file and the line at fault, where there is one. */
  file?: string;
  line?: number;
  /** Which failure it is, such as `limit`, of an open set. An `engine` failure has none. */
  code?: string;
  /** The command's flag that it concerns, without dashes, such as `sample-rate`; or empty. */
  option?: string;
}

/** The error with which the module's promises reject, unless they were aborted. */
export class SojournError extends Error {
  override readonly name = "SojournError";

  constructor(readonly failure: Failure) {
    const place = [failure.file, failure.line && `line ${failure.line}`].filter(Boolean).join(", ");
    super(place ? `${place}: ${failure.reason}` : failure.reason);
  }
}

/** @internal Describes anything that was thrown. */
export function failureOf(error: unknown): Failure {
  if (error instanceof SojournError) return error.failure;
  return { kind: "engine", reason: error instanceof Error ? error.message : String(error) };
}
