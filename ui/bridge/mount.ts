// Patches the DOM with what the views render.

import { Idiomorph } from "idiomorph";
import { keepingFocus } from "./focus";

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
  message.textContent = `Sojourn could not start: ${error instanceof Error ? error.message : error}. Reload the page to try again.`;
  document.querySelector("main")?.replaceChildren(message);
  document.body.dataset.state = "error";
}
