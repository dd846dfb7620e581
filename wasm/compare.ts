import { Fit } from "./fit";
import { Inquiries, stepperOf } from "./inquiries";
import { withWorker } from "./pool";
import type { CompareOptions, Difference, FitOptions, Input } from "./types";

/** Two fits, and then the replays. */
const STAGES = 3;

/** Fits two logs, and says whether latency changed with load or with work, as `sojourn compare --json` does. */
export function compare(
  before: Input | Input[],
  after: Input | Input[],
  options: CompareOptions = {},
): Promise<Difference> {
  const { signal } = options;
  const progress = (stage: number, fraction: number) => options.onProgress?.((stage + fraction) / STAGES);
  const side = (stage: number, own: FitOptions = {}): FitOptions => {
    const both = { ...options, ...own, signal };
    return {
      ...both,
      onFitting(fraction) {
        both.onFitting?.(fraction);
        progress(stage, fraction);
      },
    };
  };
  return withWorker(signal, async (worker) => {
    await new Fit(worker, side(0, options.before)).of(before);
    await worker.call("keep");
    await new Fit(worker, side(1, options.after)).of(after);
    return new Inquiries(stepperOf(worker)).ask<Difference>(
      "comparison",
      (id) => worker.call("compare", id),
      {
        onProgress: (fraction) => progress(2, fraction),
      },
    );
  });
}
