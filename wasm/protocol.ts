// The messages between the module and its workers. A worker answers its calls in order.

import type { Failure } from "./error";
import type {
  DetectSettings,
  FitSettings,
  Inspection,
  PredictSettings,
  Preview,
  ReadSettings,
  RequestPath,
  Result,
  SavedSettings,
  SimulateSettings,
  Table,
  Update,
} from "./types";

export interface NamedBlob {
  name: string;
  blob: Blob;
}

export type Bytes = Uint8Array<ArrayBuffer>;
export type EarlyStop = "time_limit" | "interrupted";
export type Export = Table | "labelled-jobs" | "labelled-trace" | "model" | "analysis";

/** The id of a fit's start. Those of other inquiries count from 1. */
export const START = 0;

/** Some tens of milliseconds of a fit's start, a forecast, a detection or a comparison. */
export interface InquiryStep {
  fraction: number;
  /** Null unless there is a newer one. */
  answer: unknown;
  done: boolean;
}

export interface Calls {
  load(engine: WebAssembly.Module): Promise<void>;
  rehearse(): void;

  // The worker that holds the run.
  peek(log: NamedBlob, settings: ReadSettings): Preview;
  read(logs: NamedBlob[], counts: NamedBlob | undefined, settings: ReadSettings): Inspection;
  /** Begins, as the inquiry `START`, all of the fit that needs no chains. Its answer is the number of chains to step. */
  start(model: NamedBlob | undefined, settings: FitSettings): SavedSettings | null;
  plan(): Bytes;
  add(batch: Bytes): { done: boolean; sweeps: number; fraction: number };
  /** Has the fit end with what it has. A start that is under way must still be advanced until it is done. */
  stop(reason: EarlyStop): void;
  snapshot(): Update;
  request(id: string): RequestPath;
  export(what: Export, question: PredictSettings): Blob;
  useAliases(on: boolean): Result;
  /** Sets the run's result aside, for `compare`. */
  keep(): void;

  // The same worker, once the run is done. An inquiry is begun under an id, advanced until it is done, and ended.
  predict(id: number, settings: PredictSettings, schedule: NamedBlob | undefined): void;
  detect(id: number, settings: DetectSettings): void;
  compare(id: number): void;
  advance(id: number): InquiryStep;
  end(id: number): void;

  // A worker of its own.
  simulate(
    model: NamedBlob,
    settings: SimulateSettings,
    schedule: NamedBlob | undefined,
  ): { trace: Blob; truth: Blob };

  // A chain's worker.
  openChain(plan: Bytes, index: number): void;
  /** Runs a batch of sweeps; null once a fixed number of sweeps is done. */
  next(): Bytes | null;
}

export interface Request {
  call: keyof Calls;
  args: unknown[];
}

export type Outcome<T = unknown> = { value: T } | { failure: Failure };

/** The answer to the oldest open request, or news of a read that is under way. */
export type Reply = Outcome | { reading: number };

/** A batch is moved between threads, not copied. */
export function transferable(value: unknown): Transferable[] {
  return value instanceof Uint8Array ? [value.buffer as ArrayBuffer] : [];
}
