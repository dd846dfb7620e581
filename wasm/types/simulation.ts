// What a simulation takes and gives.

import type { Input } from "./read";

/** Each has the meaning of the command's flag of the same name. */
export interface SimulateSettings {
  /** Requests per second. Give it and `tasks`, or else a `schedule`. */
  rate?: number;
  endRate?: number;
  tasks?: number;
  /** The share of the requests that the trace keeps. The default is all. */
  observe?: number;
  /** The default is 1. */
  seed?: number;
  /** Asks for `Simulation.truth`. */
  truth?: boolean;
}

export interface SimulateOptions extends SimulateSettings {
  /** A CSV of interval start and requests entering. */
  schedule?: Input;
  /** Aborting ends the work at once and rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface Simulation {
  version: number;
  /** A trace table, which is an input for `fit`. */
  trace: string;
  /** A CSV of every job's wait and service, hidden ones included; null unless it was asked for. */
  truth: string | null;
  warnings: string[];
}
