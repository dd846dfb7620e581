// What a forecast takes, and the JSON of `sojourn predict`.

import type { InquiryOptions } from "./inquiry";
import type { Note } from "./note";
import type { Input } from "./read";
import type { Estimate } from "./result";

/** Each has the meaning of the command's flag of the same name. */
export interface PredictSettings {
  /** A factor on the recorded traffic. Give at most one of `load`, `rate` and `schedule`; the default is a load of 1. */
  load?: number;
  /** Steady requests per second. */
  rate?: number;
  /**
   * Such as "db.servers=4", "web.replicas=6" or "*.speed=2". For one class, such as "class:GET /search.speed=2",
   * the keys are `speed`, `load` and `pool`.
   */
  change?: string[];
  /** Such as "p95=500ms". */
  target?: string;
  curve?: boolean;
  /** The default is the fit's. */
  seed?: number;
}

export interface PredictOptions extends PredictSettings, InquiryOptions<Forecast> {
  /** A CSV of interval start and requests entering. */
  schedule?: Input;
}

export type Metric = "mean" | "p50" | "p95" | "p99";
export type Latency<T> = Record<Metric, T>;

export interface Forecast {
  version: number;
  /** False for an early answer from short simulations. */
  refined: boolean;
  /** The mean of the requests entering per second, and the highest that is sustained. */
  rate: number;
  peak_rate: number;
  arrivals: "poisson" | "regular" | "bursty";
  /** `peak_rate` is more likely than not to be under the capacity. */
  stable: boolean;
  unstable_probability: number;
  /** Requests per second; null if every queue is stated to be a delay. */
  capacity: Estimate | null;
  bottleneck: string;
  /** Set where a pool that never filled may be the limit. The data then give only this bound. */
  capacity_at_least?: number;
  /** Null when not stable. It and `recorded` leave out freaks, and requests that use no pool. */
  response: Latency<Estimate> | null;
  recorded: Latency<number>;
  /** The most work first; none if the log has no classes. */
  classes: ClassForecast[];
  queues: QueueForecast[];
  /** With a schedule. `response` is null where no request that uses a pool enters. */
  bins?: { start: number; requests: number; response: Estimate | null }[];
  sizing?: Sizing;
  curve?: Curve;
  summary: string[];
  /** The texts of `notes`. */
  warnings: string[];
  notes: Note[];
}

/** The requests of one kind, such as those of an endpoint. */
export interface ClassForecast {
  name: string;
  /** As for the whole. Also null if the class is too rare to simulate, or its load is 0. */
  response: Latency<Estimate> | null;
  recorded: Latency<number>;
  /** They never use a pool, as with static files and cache hits. */
  direct: boolean;
}

/** One queue after the changes. */
export interface QueueForecast {
  name: string;
  tier: string;
  /** Set if a change has made this queue as the pool of one class. */
  class?: string;
  /** Null for a delay, and for a pool that never filled. */
  servers: number | null;
  servers_at_least?: number;
  balance: "random" | "round_robin" | "least_busy";
  /** At `peak_rate`; over 1 is past capacity. */
  utilization: Estimate;
  /** The probability that it is the bottleneck. */
  saturates_first: number;
}

/** The fewest added servers that meet a target with a probability of 90%. */
export interface Sizing {
  metric: Metric;
  seconds: number;
  /** False if no number of servers would do. `response` is then that with no waiting at all. */
  met: boolean;
  added: number;
  additions: { queue: string; added: number; servers: number }[];
  response: Estimate;
  probability: number;
}

/** The response against steady load. It depends on the changes, but not on the load that was asked for. */
export interface Curve {
  points: { rate: number; unstable_probability: number; response: Latency<Estimate> }[];
  /** Stretches of the log. */
  observed: { rate: number; requests: number; response: Latency<number> }[];
}
