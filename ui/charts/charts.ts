// Fills the places that the views leave for charts, and keeps them up to date.

import type { Result, Update } from "sojourn";
import uPlot from "uplot";
import { DrawStore } from "./draws";
import type { ChartKind, Evidence } from "./plot";
import { posteriorChart } from "./posterior";
import { classChart, tierChart, trafficChart } from "./timeline";
import { traceChart } from "./trace";

const KINDS: Record<string, ChartKind> = {
  tier: tierChart,
  classes: classChart,
  traffic: trafficChart,
  posterior: posteriorChart,
  trace: traceChart,
};

/** While the chains run, the first few charts are drawn even off screen, ready for the first scroll. */
const ALWAYS_DRAWN = 3;

interface Slot {
  plot?: uPlot;
  visible: boolean;
  stale: boolean;
}

export class Charts {
  #root: HTMLElement;
  #onDrag: Evidence["onDrag"];
  #slots = new Map<HTMLElement, Slot>();
  /** Changed in place, since the plots' options close over it. */
  #evidence: Evidence | undefined;
  #nextDraw: ReturnType<typeof setTimeout> | undefined;

  #visibility = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const slot = this.#slots.get(target as HTMLElement);
        if (slot) slot.visible = isIntersecting;
      }
      this.#drawDue();
    },
    { rootMargin: "200px" },
  );

  #sizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const plot = this.#slots.get(target as HTMLElement)?.plot;
      if (plot && plot.width !== target.clientWidth) plot.setSize(sizeOf(target));
    }
  });

  constructor(root: HTMLElement, onDrag: Evidence["onDrag"]) {
    this.#root = root;
    this.#onDrag = onDrag;
    // A canvas does not follow the style sheet.
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
      this.#releaseAll();
      this.sync();
    });
  }

  clear(): void {
    this.#evidence = undefined;
    this.#releaseAll();
  }

  add({ result, draws }: Update): void {
    this.#evidence ??= { result, draws: new DrawStore(), onDrag: this.#onDrag };
    this.#evidence.result = result;
    for (const run of draws) this.#evidence.draws.add(run, result.queues.length);
    for (const slot of this.#slots.values()) slot.stale = true;
  }

  /** Takes the same result under other names, which only the tooltips show. */
  rename(result: Result): void {
    if (this.#evidence) this.#evidence.result = result;
  }

  /** Follows the DOM after it has been patched. */
  sync(): void {
    for (const element of this.#slots.keys()) if (!element.isConnected) this.#release(element);
    for (const element of this.#root.querySelectorAll<HTMLElement>("[data-chart]")) {
      if (this.#slots.has(element)) continue;
      this.#slots.set(element, { visible: false, stale: true });
      this.#visibility.observe(element);
      this.#sizes.observe(element);
    }
    this.#drawDue();
  }

  /** Brings every chart within an element up to date, on screen or not. */
  drawAll(within: HTMLElement): void {
    for (const [element, slot] of this.#slots) {
      if (this.#evidence && slot.stale && within.contains(element)) draw(element, slot, this.#evidence);
    }
  }

  /** Draws one chart per task, so that the page stays responsive. The cores belong to the chains, so
   * charts that are off screen wait for the end of the run. */
  #drawDue(): void {
    clearTimeout(this.#nextDraw);
    this.#nextDraw = setTimeout(() => {
      const evidence = this.#evidence;
      const due = [...this.#slots].find(
        ([, slot], position) =>
          slot.stale && (slot.visible || position < ALWAYS_DRAWN || evidence?.result.stop),
      );
      if (!evidence || !due) return;
      draw(...due, evidence);
      this.#drawDue();
    });
  }

  #releaseAll(): void {
    for (const element of this.#slots.keys()) this.#release(element);
  }

  #release(element: HTMLElement): void {
    this.#slots.get(element)?.plot?.destroy();
    this.#slots.delete(element);
    this.#visibility.unobserve(element);
    this.#sizes.unobserve(element);
  }
}

function draw(element: HTMLElement, slot: Slot, evidence: Evidence): void {
  const kind = KINDS[element.dataset.chart ?? ""];
  if (!kind) throw new Error(`no chart of kind ${element.dataset.chart}`);
  const index = Number(element.dataset.index);
  const data = kind.data(evidence, index);
  slot.stale = false;
  if (slot.plot) slot.plot.setData(data);
  else slot.plot = new uPlot({ ...kind.options(evidence, index), ...sizeOf(element) }, data, element);
}

function sizeOf(element: Element): { width: number; height: number } {
  return { width: element.clientWidth, height: element.clientHeight };
}
