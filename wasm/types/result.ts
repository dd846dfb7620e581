// The JSON of `sojourn fit`.

import type { Note } from "./note";

/** A posterior's summary; `low` to `high` is the central 90% interval. */
export interface Estimate {
  mean: number;
  sd: number;
  low: number;
  high: number;
  rhat?: number;
  ess?: number;
}

export type Discipline = "fcfs" | "rss" | "ps" | "delay";

export interface QueueResult {
  name: string;
  tier: string;
  discipline: Discipline;
  /** Null for a delay. */
  servers: number | null;
  /** Set where the pool never filled: the most jobs that were in service at once. */
  servers_at_least?: number;
  service: "exponential" | "gamma" | "lognormal" | "mixture";
  jobs: number;
  mean_service: Estimate;
  cv: Estimate;
  mean_wait: Estimate;
  utilization: Estimate;
  /** `inferred`, or `at_least` where `mean_wait` is only a lower bound. Later releases may add others. */
  waits: string;
  /** Set where the pool's size changed. `servers` is the last. */
  servers_over_time?: PoolSize[];
  /** Set where requests that timed out were fitted as unfinished. */
  timeouts?: Timeouts;
  /** A job keeps its server while its task calls other queues. */
  holds: boolean;
  /** The classes, the first served first, where the order is not that of arrival. */
  priority?: string[];
  /** The level of each of `priority`, from 1. Classes of one level are served in order of arrival. */
  priority_levels?: number[];
  /** The structures that the estimates span, with the one above first; none if it was assumed. */
  candidates: Candidate[];
  /** The fit was stopped before it had a structure. The queue is given as a delay, but any of its time may be waiting. */
  unexamined?: boolean;
}

/** The servers that a pool had from so many seconds after the first entry. */
export interface PoolSize {
  from: number;
  servers: number;
}

export interface Timeouts {
  /** `cancelled`, `leaves_line` or `served_anyway`; empty if the log does not tell. Later releases may add others. */
  fate: string;
  /** The seconds of work that went to requests which timed out, before their clients left and after. */
  wasted_work: number;
}

/** A time in which no request at these queues made progress. */
export interface Pause extends Stretch {
  queues: string[];
}

/** One structure for a queue, and what the queue did if it is true. */
export interface Candidate {
  discipline: Discipline;
  servers: number | null;
  holds: boolean;
  probability: number;
  mean_service: number;
  mean_wait: number;
}

/** In seconds after the first entry. */
export interface Stretch {
  from: number;
  until: number;
}

export interface Finding extends Stretch {
  queue: string;
  kind: "overloaded" | "slow" | "misfit";
  text: string;
  /** Says more than `kind`: `load`, `class`, `timeouts`, `replica`, `slowdown`, `model` and so on. Later releases may add others. */
  cause: string;
  /** The class that it is about, if one. */
  class?: string;
  /** `queue`, and then any replicas of which the same is said. */
  queues: string[];
}

/** Asks for a fact that the data cannot settle, and that would change the answer. */
export interface Question {
  tier: string;
  text: string;
}

export interface Timeline {
  bin_width: number;
  /** Tasks entering per second; 0 marks an empty bin. */
  rate: number[];
  tiers: { tier: string; wait: number[]; service: number[] }[];
  /** The same time by class: the largest few, and the rest as "other". Empty for fewer than two. */
  classes: { class: string; wait: number[]; service: number[] }[];
}

/** What the requests of one kind did, such as those of an endpoint. */
export interface ClassResult {
  name: string;
  /** Observed. */
  requests: number;
  /** As logged. */
  response: { mean: number; p50: number; p95: number; p99: number };
  /** Per request, along its critical path, as is `wait`. */
  service: Estimate;
  wait: Estimate;
  /** Its part of all work. */
  busy_share: number;
  /** Its part of the blame for all waiting. */
  caused_wait_share: number;
  outcomes: Outcomes;
  /** These requests never used a pool, as with static files and cache hits. */
  direct: boolean;
}

/** Observed requests by outcome: `ok`, `error`, `timeout` or `rejected`. Empty if the log does not say. */
export type Outcomes = Record<string, number>;

/** Mean times along the critical path. The tiers' `wait` and `service`, and `other`, add up to `response`. */
export interface Breakdown {
  /** 0 until it is known. */
  requests: number;
  response: number;
  tiers: TierTime[];
  /** At no queue, such as on the network. */
  other: number;
}

/** A time at a tier; `wait_low` to `wait_high` is the 90% interval of its `wait`. */
export interface TierTime {
  tier: string;
  wait: number;
  service: number;
  wait_low: number;
  wait_high: number;
}

/** One observed request. */
export interface RequestPath {
  /** The input's own, or else its rank by entry, from 1. */
  id: string;
  /** After the first entry. */
  entry: number;
  response: number;
  steps: Step[];
  /** The part of `response` that no step covers. */
  other: number;
  /** Empty if the log does not say, as are `outcome` and `status`. */
  class: string;
  outcome: string;
  /** The log's own code. */
  status: string;
  /** What it waited behind, the most blamed class first. Empty on a sample. */
  behind: Blame[];
}

/** The part of one request's wait that it spent behind requests of one class. */
export interface Blame {
  /** Empty if the log has no classes. */
  class: string;
  wait: number;
  requests: number;
  /** The id of the one that is blamed most. */
  worst: string;
}

export interface Step extends TierTime {
  queue: string;
  /** Its arrival, after the request's entry. */
  start: number;
  /** The share of it on the critical path: under 1 for a call that ran beside a longer one. */
  critical: number;
}

/** Compares a queue with replays of its arrivals under the fitted model. */
export interface Check {
  queue: string;
  jobs: number;
  percentiles: number[];
  response: Comparison;
  /** The observed jobs that an arrival finds. */
  queue_length: Comparison;
}

/** A value for each of `Check.percentiles`: as observed, and the median and central 90% of the replays. */
export interface Comparison {
  observed: number[];
  low: number[];
  median: number[];
  high: number[];
}

/** The calls that one queue made to another. */
export interface Flow {
  /** Empty where a request enters, and for work that no one waits for. */
  from: string;
  to: string;
  per_request: number;
}

export interface Result {
  version: number;
  converged: boolean;
  /** `healthy`, `problem` or `unsure`; empty until the run is done. */
  verdict: string;
  /** No chains ran for `exact`, nor for `imputed`: complete data whose places within whole seconds were inferred. */
  stop: "" | "exact" | "imputed" | "converged" | "sweeps" | "time_limit" | "interrupted";
  /** How the fit was made: `exact`, `imputed` or `chains`. Later releases may add others. */
  inference: string;
  /** A fit of complete data was stopped early: it has no findings, and cannot be forecast from or searched. */
  rough?: boolean;
  chains: number;
  sweeps: number;
  warmup: number;
  tasks: { observed: number; hidden: number };
  queues: QueueResult[];
  flows: Flow[];
  /** The most time at stake first; none if all is well. */
  findings: Finding[];
  pauses: Pause[];
  timeline: Timeline;
  /** The texts of `notes`. */
  warnings: string[];
  notes: Note[];
  /** What else there is to say, in sentences. */
  summary: string[];
  /** Each is among the `warnings` too. */
  questions: Question[];
  /** Those fitted; none if every task was. */
  windows: Stretch[];
  /** Of the observed requests, less any that used no pool and any freak. */
  breakdown: Breakdown;
  outcomes: Outcomes;
  /** The most work first; none if the log has no classes. */
  classes: ClassResult[];
  /** Of the slowest 5%. Like `slowest` and `checks`, it is empty until the last update. */
  tail: Breakdown;
  /** Up to 20, the slowest first. */
  slowest: RequestPath[];
  checks: Check[];
}
