// The commands, each as one call that frees its workers when it ends.

import { Analysis } from "./analysis";
import type { Detection, DetectOptions, FitOptions, Forecast, Input, PredictOptions, Result } from "./types";

/** Fits a model to the files, as `sojourn fit --json` does. */
export function fit(input: Input | Input[], options: FitOptions = {}): Promise<Result> {
  return withAnalysis(input, options, (analysis) => analysis.result);
}

/** Fits, and then forecasts, as `sojourn predict --json` does. */
export function predict(
  input: Input | Input[],
  options: FitOptions & PredictOptions = {},
): Promise<Forecast> {
  return withAnalysis(input, options, (analysis) => analysis.predict(options));
}

/** Fits, and then looks for hidden queues, as `sojourn detect --json` does. */
export function detect(input: Input | Input[], options: FitOptions & DetectOptions = {}): Promise<Detection> {
  return withAnalysis(input, options, (analysis) => analysis.detect(options));
}

async function withAnalysis<T>(
  input: Input | Input[],
  options: FitOptions,
  use: (analysis: Analysis) => Promise<T>,
) {
  const analysis = new Analysis(input, options);
  try {
    // Awaited here, so that its failure is handled even if `use` rejects first.
    await analysis.result;
    return await use(analysis);
  } finally {
    analysis.close();
  }
}
