// Each chain's draws of a queue's mean service time, sweep by sweep.

import type uPlot from "uplot";
import { duration, durationTick } from "./labels";
import { axis, type ChartKind, colour, textScale, tooltip, valueAxis } from "./plot";

const CHAIN_COLOURS = 4;
/** About a point per pixel; more only blurs the chains together. */
const MAX_POINTS = 256;

export const traceChart: ChartKind = {
  options: (evidence) => ({
    ...tooltip(
      (point, { data: [sweeps, ...chains] }) => [
        `sweep ${sweeps[point]?.toLocaleString("en")}`,
        ...chains.flatMap((draws, chain) =>
          draws[point] ? `chain ${chain + 1}: ${duration(draws[point])}` : [],
        ),
      ],
      { drawClear: [(plot) => shadeUntil(plot, evidence.result.warmup)] },
    ),
    padding: [8, 16, 0, 0],
    scales: { x: { time: false } },
    axes: [axis((sweep) => sweep.toLocaleString("en"), { space: 56 * textScale() }), valueAxis(durationTick)],
    series: [
      {},
      ...Array.from({ length: evidence.result.chains }, (_, chain) => ({
        stroke: colour(`chain-${chain % CHAIN_COLOURS}`),
        width: 1,
        alpha: 0.8,
        points: { show: false },
      })),
    ],
  }),
  data({ result, draws }, queue) {
    const chains = draws.of(queue);
    const length = Math.max(0, ...chains.map((chain) => chain.length));
    const step = Math.ceil(length / MAX_POINTS) || 1;
    const shown = Array.from({ length: Math.ceil(length / step) }, (_, i) => i * step);
    return [
      shown.map((i) => i * draws.stride),
      ...Array.from({ length: result.chains }, (_, chain) => shown.map((i) => chains[chain]?.[i] ?? null)),
    ];
  },
};

function shadeUntil(plot: uPlot, sweep: number): void {
  const { left, top, width, height } = plot.bbox;
  plot.ctx.save();
  plot.ctx.fillStyle = colour("shade");
  plot.ctx.fillRect(left, top, Math.min(width, plot.valToPos(sweep, "x", true) - left), height);
  plot.ctx.restore();
}
