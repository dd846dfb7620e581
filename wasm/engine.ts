// Calls the Go engine of this thread.

import { SojournError } from "./error";
import type { Bytes, Calls, Export, Outcome } from "./protocol";
import type { Source } from "./source";
import type {
  FitSettings,
  Inspection,
  PredictSettings,
  Preview,
  ReadSettings,
  SimulateSettings,
} from "./types";

type Write = (chunk: Bytes) => void;

/** The calls that take or give a file, and so differ from the worker's. */
interface FileCalls {
  peek(log: Source, settings: ReadSettings): Preview;
  read(logs: Source[], counts: Source | undefined, settings: ReadSettings): Inspection;
  start(id: number, model: Source | undefined, settings: FitSettings): ReturnType<Calls["start"]>;
  predict(id: number, settings: PredictSettings, schedule: Source | undefined): void;
  export(what: Export, question: PredictSettings, write: Write): void;
  simulate(
    model: Source,
    settings: SimulateSettings,
    schedule: Source | undefined,
    trace: Write,
    truth: Write,
  ): void;
}

/** What publish.go publishes. */
type Exports = FileCalls & Omit<Calls, keyof FileCalls | "load" | "rehearse">;

declare const sojournEngine: Record<keyof Exports, (...args: unknown[]) => Outcome | undefined>;

export function callEngine<Name extends keyof Exports>(
  name: Name,
  ...args: Parameters<Exports[Name]>
): ReturnType<Exports[Name]> {
  const outcome = sojournEngine[name](...args);
  // Go answers nothing only when its runtime gave up, which no recover can catch.
  if (!outcome) throw new Error("the engine stopped, most likely for lack of memory");
  if ("failure" in outcome) throw new SojournError(outcome.failure);
  return outcome.value as ReturnType<Exports[Name]>;
}
