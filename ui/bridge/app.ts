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

export class App {
  #root: HTMLElement;
  #perform: (effect: Effect) => void;
  #afterRender: (screen: Screen) => void;
  /** Events that came before the Go page did. */
  #early: PageEvent[] | undefined = [];
  /** The sections that await a render; "" is the whole page. */
  #stale = new Set<string>();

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
    if (this.#stale.size === 0) queueMicrotask(() => this.#render());
    this.#stale.add(effect.only);
  };

  #render(): void {
    const stale = this.#stale;
    this.#stale = new Set();
    if (stale.has("")) {
      const screen = sojournPage.render();
      patch(this.#root, screen.html, "innerHTML");
      this.#afterRender(screen);
      return;
    }
    for (const id of stale) {
      const section = document.getElementById(id);
      if (section) patch(section, sojournPage.renderSection(id), "outerHTML");
    }
  }
}
