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
  /** The largest part of the change: none, load, mix, service, servers or other. Later releases may add others. */
  reason: string;
  /** In the mean response: the sum of what `load`, `service` and `other` added. */
  change: number;
  load: Estimate;
  service: Estimate;
  other: number;
  /** The part of `load` from which classes were sent, and the rest of it. Null unless the logs share a class. */
  mix: Estimate | null;
  volume: Estimate | null;
  /** Those that use a pool, the one that added most first. */
  classes: ClassDifference[];
  summary: string[];
  /** The texts of `notes`. */
  warnings: string[];
  notes: Note[];
}

/** What one class added to the mean response of all requests. */
export interface ClassDifference {
  name: string;
  /** By coming more or less often. */
  load: Estimate;
  /** By its work, with the waiting that it causes. */
  service: Estimate;
  /** Null for a log that lacks the class. */
  before: ClassPeriod | null;
  after: ClassPeriod | null;
}

/** One class in one of the logs. `work` is per request. */
export interface ClassPeriod {
  rate: number;
  work: Estimate;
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
