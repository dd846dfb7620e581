// What a search for hidden queues takes, and the JSON of `sojourn detect`.

import type { InquiryOptions } from "./inquiry";
import type { Note } from "./note";
import type { Estimate } from "./result";

export interface DetectSettings {
  /** Two or more queues, or a tier, to test in place of a search. */
  group?: string[];
  /** The default is the fit's. */
  seed?: number;
}

export interface DetectOptions extends DetectSettings, InquiryOptions<Detection> {}

export interface Detection {
  version: number;
  /** False in an early answer. */
  done: boolean;
  /** False where the data cannot answer; `summary` then says why. */
  tested: boolean;
  found: boolean;
  /** Those that share the first of `hidden`. */
  queues: string[];
  /** The clearest first. One that is not `clear` is only a hint. A `size` is null until it has been fitted. */
  hidden: { queues: string[]; clear: boolean; size: HiddenSize | null }[];
  /** Up to 20, the best first. */
  candidates: TestedGroup[];
  /** The `p` under which a group counts as found. */
  level: number;
  summary: string[];
  /** The texts of `notes`. */
  warnings: string[];
  notes: Note[];
}

export interface TestedGroup {
  queues: string[];
  /** Standard normal if nothing is shared. */
  z: number;
  /** The p-value of `z`, raised to allow for every group that the search could try. */
  p: number;
  /** Sutton and Jordan's statistic, for a group that was fitted. */
  paper_z?: number;
}

/** A hidden queue, as one server that takes requests in order of arrival. */
export interface HiddenSize {
  /** A request keeps its own queue's server meanwhile. */
  held: boolean;
  mean_service: Estimate;
  mean_wait: Estimate;
  utilization: Estimate;
  /** The mean time at one of the sharing queues, as logged, and how much of it would go with the hidden one. */
  response: number;
  gain: Estimate;
}
