// Mounts the Go page and patches the DOM with what it renders.

import "wasm_exec";
import { Idiomorph } from "idiomorph";
import { binary } from "sojourn";
import { keepingFocus } from "./focus";
import type { Effect, PageEvent } from "./messages";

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
    const go = new Go();
    go.argv.push("page");
    void go.run(await WebAssembly.instantiate(await binary(), go.importObject));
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
      keepingFocus(this.#root, () => this.#patch(this.#root, html, "innerHTML"));
      document.body.dataset.state = phase;
      this.#afterRender();
      return;
    }
    for (const id of stale) {
      const section = document.getElementById(id);
      if (section)
        keepingFocus(section, () => this.#patch(section, sojournPage.renderSection(id), "outerHTML"));
    }
  }

  #patch(element: HTMLElement, html: string, morphStyle: "innerHTML" | "outerHTML"): void {
    Idiomorph.morph(element, html, {
      morphStyle,
      callbacks: {
        beforeNodeMorphed: (node) => !(node instanceof HTMLElement && node.dataset.chart),
        // A view may open a <details>, but only the user closes one.
        beforeAttributeUpdated: (name, _element, change) => !(name === "open" && change === "remove"),
      },
    });
  }
}
