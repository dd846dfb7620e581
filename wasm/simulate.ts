import { named, namedIfAny } from "./input";
import { withWorker } from "./pool";
import type { Input, SimulateOptions, Simulation } from "./types";

/** Draws a trace from a model file, as `sojourn simulate` does. */
export function simulate(model: Input, options: SimulateOptions): Promise<Simulation> {
  const { rate, endRate, tasks, observe, seed, truth, schedule, signal } = options;
  return withWorker(signal, async (worker) => {
    const settings = { rate, endRate, tasks, observe, seed, truth };
    const tables = await worker.call(
      "simulate",
      named(model, "model"),
      settings,
      namedIfAny(schedule, "schedule"),
    );
    return {
      version: 1,
      trace: await tables.trace.text(),
      truth: truth ? await tables.truth.text() : null,
      warnings: [],
    };
  });
}
