// Passes events to the Go page, and renders what they changed.

import { binary } from "sojourn";
import { startGo } from "../../wasm/start";
import type { Effect, PageEvent, Screen } from "./messages";
import { patch } from "./mount";

/** What ui/page.go publishes. */
declare const sojournPage: {
  /** Returns the JSON of an Effect. */
  update(event: PageEvent): string;
  render(): Screen;
  renderSection(id: string): string;
};

/** Nothing waits on the render of these, and they come while the chains have the cores. */
const UNHURRIED: PageEvent["type"][] = ["fitting", "update", "done", "visit"];

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

export class App {
  #root: HTMLElement;
  #perform: (effect: Effect) => void;
  #afterRender: (screen: Screen) => void;
  /** Events that came before the Go page did. */
  #early: PageEvent[] | undefined = [];
  /** The sections that await a render in this task; "" is the whole page. */
  #stale = new Set<string>();
  /** Whether the whole page awaits a render in steps, and whether one is under way. */
  #behind = false;
  #stepping = false;
  /** An earlier render would undo what has been typed since. */
  #latest: Screen | undefined;

  constructor(root: HTMLElement, perform: (effect: Effect) => void, afterRender: (screen: Screen) => void) {
    this.#root = root;
    this.#perform = perform;
    this.#afterRender = afterRender;
  }

  async mount(): Promise<void> {
    await startGo(await binary(), "page");
    const early = this.#early ?? [];
    this.#early = undefined;
    early.forEach(this.dispatch);
  }

  dispatch = (event: PageEvent): void => {
    if (this.#early) {
      this.#early.push(event);
      return;
    }
    const effect: Effect = JSON.parse(sojournPage.update(event));
    this.#perform(effect);
    if (UNHURRIED.includes(event.type) && !effect.type) {
      this.#behind = true;
      if (!this.#stepping) void this.#renderInSteps();
      return;
    }
    if (this.#stale.size === 0) queueMicrotask(() => this.#render());
    this.#stale.add(this.#stepping ? "" : effect.only);
  };

  /** Renders in one task and patches in the next, so that neither is long. */
  async #renderInSteps(): Promise<void> {
    this.#stepping = true;
    for (await nextTask(); this.#behind; await nextTask()) {
      const screen = this.#renderAll();
      await nextTask();
      if (screen === this.#latest && !this.#behind) this.#show(screen);
    }
    this.#stepping = false;
  }

  #renderAll(): Screen {
    this.#behind = false;
    this.#latest = sojournPage.render();
    return this.#latest;
  }

  #render(): void {
    const stale = this.#stale;
    this.#stale = new Set();
    if (stale.has("")) {
      this.#show(this.#renderAll());
      return;
    }
    for (const id of stale) {
      const section = document.getElementById(id);
      if (section) patch(section, sojournPage.renderSection(id), "outerHTML");
    }
  }

  #show(screen: Screen): void {
    patch(this.#root, screen.html, "innerHTML");
    this.#afterRender(screen);
  }
}
