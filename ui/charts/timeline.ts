// The charts over the log's time: a tier's waiting and working, the same by class, and the traffic.

import type { Timeline } from "sojourn";
import uPlot from "uplot";
import { duration, durationTick, elapsed, rounded } from "./labels";
import { axis, type ChartKind, colour, type Evidence, textScale, tooltip, valueAxis } from "./plot";

const CLOCK_STEPS = [
  ...[0.001, 0.01, 0.1, 0.5],
  ...[1, 60].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((n) => n * unit)),
  ...[1, 2, 3, 6, 12, 24, 48, 168, 720, 8760, 87600].map((hours) => hours * 3600),
];

/** As many as the style sheet has. ui/view/timelineclasses.go hands them out alike. */
const CLASS_COLOURS = 7;
const TOOLTIP_CLASSES = 5;
const TOOLTIP_LETTERS = 32;

type ClassLine = Timeline["classes"][number];

export const tierChart: ChartKind = {
  options: (evidence, index) =>
    overTime(evidence, {
      // Tiers share a scale, so that their heights compare.
      top: ({ tiers }) => Math.max(...tiers.map((tier) => Math.max(...totals(tier)))),
      label: durationTick,
      colours: ["waiting", "working"],
      describe: ({ tiers }, bin) => [
        `${duration(tiers[index]?.wait[bin] ?? 0)} waiting`,
        `${duration(tiers[index]?.service[bin] ?? 0)} working`,
      ],
    }),
  // Working is painted over the foot of the total, which leaves waiting stacked above it.
  data({ result: { timeline } }, index) {
    const tier = timeline.tiers[index];
    return [centres(timeline), tier ? totals(tier) : [], tier?.service ?? []];
  },
};

/** Index 0 is working, and 1 is waiting. */
export const classChart: ChartKind = {
  options: (evidence, index) =>
    overTime(evidence, {
      top: (timeline) => Math.max(...[0, 1].flatMap((part) => stacks(timeline, part)[0] ?? [])),
      label: durationTick,
      colours: evidence.result.timeline.classes.map(classColour).reverse(),
      parted: true,
      describe: ({ classes }, bin) =>
        classes
          .map((line) => ({ name: line.class, seconds: partOf(line, index)[bin] ?? 0 }))
          .sort((a, b) => b.seconds - a.seconds)
          .slice(0, TOOLTIP_CLASSES)
          .map(({ name, seconds }) => `${duration(seconds)} ${shortened(name)}`),
    }),
  data: ({ result: { timeline } }, index) => [centres(timeline), ...stacks(timeline, index)],
};

export const trafficChart: ChartKind = {
  options: (evidence) =>
    overTime(evidence, {
      top: ({ rate }) => Math.max(...rate),
      label: (rate) => `${rounded(rate)}/s`,
      colours: ["traffic"],
      describe: ({ rate }, bin) => [`${rounded(rate[bin] ?? 0)} requests per second`],
    }),
  data: ({ result: { timeline } }) => [centres(timeline), timeline.rate],
};

interface Bars {
  top(timeline: Timeline): number;
  label(value: number): string;
  colours: string[];
  /** A line parts each bar from the one behind it, for those who cannot tell their colours apart. */
  parted?: boolean;
  describe(timeline: Timeline, bin: number): string[];
}

function overTime(evidence: Evidence, bars: Bars): ReturnType<ChartKind["options"]> {
  const timeline = () => evidence.result.timeline;
  const start = (bin: number) => bin * timeline().bin_width;
  const span = () => start(timeline().rate.length);
  const clock = (seconds: number) => elapsed(seconds, span());
  const paths = uPlot.paths.bars?.({ size: [0.86] });
  const dragged = (plot: uPlot) => {
    const { left, width } = plot.select;
    const [from, until] = [plot.posToVal(left, "x"), plot.posToVal(left + width, "x")];
    // A refit destroys the plot, which must first finish with this event and take its listener off the document.
    if (width > 0) queueMicrotask(() => evidence.onDrag(from, until));
  };
  return {
    ...tooltip(
      (bin) => [`${clock(start(bin))} to ${clock(start(bin + 1))}`, ...bars.describe(timeline(), bin)],
      { setSelect: [dragged] },
    ),
    padding: [8, 16, 0, 0],
    scales: {
      x: { time: false, range: () => [0, span()] },
      y: { range: () => [0, 1.05 * bars.top(timeline()) || 1] },
    },
    axes: [axis(clock, { incrs: CLOCK_STEPS, space: 72 * textScale() }), valueAxis(bars.label)],
    series: [
      {},
      ...bars.colours.map((name) => ({
        fill: colour(name),
        stroke: colour("card"),
        width: bars.parted ? 0.5 : 0,
        paths,
        points: { show: false },
      })),
    ],
  };
}

function centres({ rate, bin_width }: Timeline): number[] {
  return rate.map((_, bin) => (bin + 0.5) * bin_width);
}

function totals({ wait, service }: Timeline["tiers"][number]): number[] {
  return wait.map((waiting, bin) => waiting + (service[bin] ?? 0));
}

function classColour(line: ClassLine, place: number): string {
  return line.class === "other" || place >= CLASS_COLOURS ? "other" : `class-${place}`;
}

function partOf(line: ClassLine, index: number): number[] {
  return index === 0 ? line.service : line.wait;
}

/** The running totals over the classes, the tallest first, since each is painted over the foot of the one before. */
function stacks({ classes }: Timeline, index: number): number[][] {
  const all: number[][] = [];
  for (const line of classes) all.unshift(partOf(line, index).map((own, bin) => own + (all[0]?.[bin] ?? 0)));
  return all;
}

function shortened(name: string): string {
  const letters = [...name];
  return letters.length > TOOLTIP_LETTERS ? `${letters.slice(0, TOOLTIP_LETTERS - 1).join("")}…` : name;
}
