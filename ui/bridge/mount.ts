// Starts the views' Go, and patches the DOM with what they render.

import "wasm_exec";
import { Idiomorph } from "idiomorph";
import { binary, failureOf } from "sojourn";
import { keepingFocus } from "./focus";

/** Runs the site's binary on this thread, as the part that ui/main.go knows by that name. */
export async function startGo(part: string): Promise<void> {
  const go = new Go();
  go.argv.push(part);
  void go.run(await WebAssembly.instantiate(await binary(), go.importObject));
}

export function patch(element: HTMLElement, html: string, morphStyle: "innerHTML" | "outerHTML"): void {
  keepingFocus(element, () =>
    Idiomorph.morph(element, html, {
      morphStyle,
      callbacks: {
        beforeNodeMorphed: (node) => !(node instanceof HTMLElement && node.dataset.chart),
        // A view may open a <details>, but only the user closes one.
        beforeAttributeUpdated: (name, _element, change) => !(name === "open" && change === "remove"),
      },
    }),
  );
}

/** With no Go there are no views, so this one message is written by hand. */
export function showUnmounted(error: unknown): void {
  const message = document.createElement("p");
  message.className = "card failure";
  message.role = "alert";
  message.textContent = `Sojourn could not start: ${failureOf(error).reason}. Reload the page to try again.`;
  document.querySelector("main")?.replaceChildren(message);
  document.body.dataset.state = "error";
}
