// Passes events to the Go page, and renders what they changed.

import type { Effect, PageEvent } from "./messages";
import { patch, startGo } from "./mount";

/** What ui/page.go publishes. */
declare const sojournPage: {
  update(event: PageEvent): Effect;
  render(): { phase: string; html: string };
  renderSection(id: string): string;
};

export class App {
  #root: HTMLElement;
  #perform: (effect: Effect) => void;
  #afterRender: () => void;
  /** Events that came before the Go page did. */
  #early: PageEvent[] | undefined = [];
  /** The sections that await a render; "" is the whole page. */
  #stale = new Set<string>();

  constructor(root: HTMLElement, perform: (effect: Effect) => void, afterRender: () => void) {
    this.#root = root;
    this.#perform = perform;
    this.#afterRender = afterRender;
  }

  async mount(): Promise<void> {
    await startGo("page");
    const early = this.#early ?? [];
    this.#early = undefined;
    early.forEach(this.dispatch);
  }

  dispatch = (event: PageEvent): void => {
    if (this.#early) {
      this.#early.push(event);
      return;
    }
    const effect = sojournPage.update(event);
    this.#perform(effect);
    if (this.#stale.size === 0) queueMicrotask(() => this.#render());
    this.#stale.add(effect.only);
  };

  #render(): void {
    const stale = this.#stale;
    this.#stale = new Set();
    if (stale.has("")) {
      const { phase, html } = sojournPage.render();
      patch(this.#root, html, "innerHTML");
      document.body.dataset.state = phase;
      this.#afterRender();
      return;
    }
    for (const id of stale) {
      const section = document.getElementById(id);
      if (section) patch(section, sojournPage.renderSection(id), "outerHTML");
    }
  }
}
