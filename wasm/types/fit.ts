// What a fit takes, and what it reports on the way.

import type { PredictSettings } from "./forecast";
import type { Input, Inspection, InspectOptions } from "./read";
import type { Result } from "./result";

/** How to fit. Each has the meaning of the command's flag of the same name. */
export interface FitSettings {
  /** Known facts, such as "db.servers=2". */
  set?: string[];
  method?: string;
  sampler?: string;
  chains?: number;
  sweeps?: number;
  /** The default is 1, or a saved analysis's own. */
  seed?: number;
}

export interface FitOptions extends InspectOptions, FitSettings {
  model?: Input;
  /**
   * Seconds after which the fit stops with what it has; 0 is none. Reading is not counted. By default only
   * the chains have a limit, which is 120, or none with `sweeps`.
   */
  timeLimit?: number;
  /** Called once the files are read. */
  onRead?: (inspection: Inspection) => void;
  /** Called after that, if the input is a saved analysis. */
  onSaved?: (saved: SavedSettings) => void;
  /** Called all through the fit, with a guess from 0 to 1 that never goes down. */
  onFitting?: (fraction: number) => void;
  /** Called a few times a second while the chains run, and once with the final result. */
  onUpdate?: (update: Update) => void;
}

/** What a saved analysis was fitted with, and the forecast that was last asked of it. */
export interface SavedSettings {
  set: string[];
  /** Whether it had a model file. */
  model: boolean;
  forecast: PredictSettings;
}

export interface Update {
  progress: Progress;
  /** The draws made since the previous update. */
  draws: Draws[];
  /** The answer so far. Its `stop` is empty until the last update. */
  result: Result;
}

export interface Progress {
  /** A guess from 0 to 1 that never goes down. */
  fraction: number;
  sweeps: number;
  warmup: number;
  rhat: number;
  ess: number;
}

/** Consecutive draws of one chain, warm-up included. */
export interface Draws {
  chain: number;
  /** The sweep of the first draw, from 0. */
  first: number;
  /** Draw after draw, each with a value per queue in the order of `Result.queues`. */
  meanService: Float64Array;
}

/** The tables that the command writes with `fit --jobs`, `fit --draws` and `convert`. */
export type Table = "jobs" | "classes" | "draws" | "trace";
