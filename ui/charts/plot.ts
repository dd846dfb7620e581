// What the charts have in common: their look, their axes and their tooltip.

import type { Result } from "sojourn";
import type uPlot from "uplot";
import type { DrawStore } from "./draws";

const TOOLTIP_GAP = 10;
/** Less is a click with an unsteady hand. */
const LEAST_DRAG = 12;

/** What the charts are drawn from. */
export interface Evidence {
  result: Result;
  draws: DrawStore;
  /** Takes a stretch of the log that the user dragged over, in seconds. */
  onDrag(from: number, until: number): void;
}

/** One kind of chart, for the tier or queue of the given index. */
export interface ChartKind {
  options(evidence: Evidence, index: number): Omit<uPlot.Options, "width" | "height">;
  data(evidence: Evidence, index: number): uPlot.AlignedData;
}

/** A colour of the style sheet's current theme. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** Over 1 where the style sheet has enlarged the text. */
export function textScale(): number {
  return Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
}

export function axis(label: (value: number) => string, more: uPlot.Axis = {}): uPlot.Axis {
  return {
    stroke: colour("muted"),
    font: `${11 * textScale()}px ${getComputedStyle(document.body).fontFamily}`,
    grid: { show: false },
    ticks: { show: false },
    size: 24 * textScale(),
    space: 70 * textScale(),
    values: (_, ticks) => ticks.map(label),
    ...more,
  };
}

export function valueAxis(label: (value: number) => string): uPlot.Axis {
  return axis(label, {
    size: 56 * textScale(),
    space: 22 * textScale(),
    grid: { stroke: colour("line"), width: 1 },
  });
}

/** Options for a tooltip with the lines that `describe` gives for a data point, beside any other hooks. */
export function tooltip(
  describe: (index: number, plot: uPlot) => string[],
  hooks: uPlot.Hooks.Arrays = {},
): Partial<uPlot.Options> {
  const box = document.createElement("div");
  box.className = "tooltip";
  box.hidden = true;
  const follow = (plot: uPlot) => {
    const { idx, left = 0 } = plot.cursor;
    box.hidden = idx == null;
    if (idx == null) return;
    box.textContent = describe(idx, plot).join("\n");
    const fitsRight = left + TOOLTIP_GAP + box.offsetWidth <= plot.over.clientWidth;
    box.style.left = `${fitsRight ? left + TOOLTIP_GAP : Math.max(0, left - TOOLTIP_GAP - box.offsetWidth)}px`;
  };
  return {
    legend: { show: false },
    cursor: {
      y: false,
      points: { show: false },
      drag: { x: "setSelect" in hooks, y: false, setScale: false, dist: LEAST_DRAG },
    },
    hooks: { ...hooks, init: [(plot) => plot.over.append(box)], setCursor: [follow] },
  };
}
