// What a comparison takes, and the JSON of `sojourn compare`.

import type { FitOptions } from "./fit";
import type { Latency } from "./forecast";
import type { Note } from "./note";
import type { Estimate } from "./result";

/** The options of a fit apply to both logs. */
export interface CompareOptions extends FitOptions {
  /** Options for one log, in place of those for both. */
  before?: FitOptions;
  after?: FitOptions;
  /** Called with a guess from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface Difference {
  version: number;
  before: Period;
  after: Period;
  /** `none` if the change is no more than chance. */
  cause: "load" | "service" | "both" | "other" | "none";
  /** In the mean response: the sum of what `load`, `service` and `other` added. */
  change: number;
  load: Estimate;
  service: Estimate;
  other: number;
  summary: string[];
  /** The texts of `notes`. */
  warnings: string[];
  notes: Note[];
}

/** One of the two logs. */
export interface Period {
  requests: number;
  rate: number;
  peak_rate: number;
  response: Latency<number>;
  /** Times are per request. `servers` is the tier's total, or null if unknown. */
  tiers: { tier: string; replicas: number; servers: number | null; work: Estimate; wait: number }[];
}
