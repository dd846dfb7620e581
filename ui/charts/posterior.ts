// A histogram of a queue's mean service time.

import type { Estimate } from "sojourn";
import uPlot from "uplot";
import { duration, rounded } from "./labels";
import { axis, type ChartKind, colour, tooltip } from "./plot";

const BINS = 28;
/** The share of draws left off each end, so that one stray draw does not squeeze the rest. */
const TAIL = 0.002;

export const posteriorChart: ChartKind = {
  options: (evidence, queue) => ({
    ...tooltip((bin, { data: [centres, counts = []] }) => [
      `about ${duration(centres[bin] ?? 0, 4)}`,
      `${rounded((100 * (counts[bin] ?? 0)) / [...counts].reduce<number>((sum, n) => sum + (n ?? 0), 0), 2)}% of the draws`,
    ]),
    // Half a label at each side: the interval may end at the very edge.
    padding: [8, 20, 0, 20],
    scales: { x: { time: false }, y: { range: (_plot, _min, max) => [0, max || 1] } },
    axes: [intervalAxis(() => evidence.result.queues[queue]?.mean_service), { show: false }],
    series: [
      {},
      {
        fill: colour("working"),
        width: 0,
        paths: uPlot.paths.bars?.({ size: [0.86] }),
        points: { show: false },
      },
    ],
  }),
  data: ({ result, draws }, queue) => histogram(draws.of(queue, result.warmup).flat()),
};

/** Marks the ends of the 90% interval, with enough digits to tell them apart. */
function intervalAxis(estimate: () => Estimate | undefined): uPlot.Axis {
  const ends = () => [estimate()?.low ?? 0, estimate()?.high ?? 0];
  const digits = () => [3, 4, 5].find((n) => new Set(ends().map((end) => duration(end, n))).size > 1);
  return axis((seconds) => duration(seconds, digits()), {
    splits: ends,
    gap: 2,
    ticks: { show: true, stroke: colour("muted"), width: 1, size: 4 },
  });
}

/** Returns the bins' centres and counts, with an empty bin at each end so that no bar is cut in half. */
function histogram(draws: number[]): [number[], number[]] {
  const tail = Math.floor(TAIL * draws.length);
  const values = new Float64Array(draws).sort().subarray(tail, draws.length - tail);
  const [low, high] = [values[0], values.at(-1)];
  if (low === undefined || high === undefined) return [[], []];
  const width = (high - low || low / 10 || 1e-3) / BINS;
  const counts = new Array<number>(BINS + 2).fill(0);
  for (const value of values) {
    const bin = 1 + Math.min(BINS - 1, Math.floor((value - low) / width));
    counts[bin] = (counts[bin] ?? 0) + 1;
  }
  return [counts.map((_, bin) => low + (bin - 0.5) * width), counts];
}
