// Turns DOM events into the classroom's. Listeners sit on the document, so patching never loses one.

import type { Dispatch } from "./messages";

/** Enough for a model file with many classes, and for the state to see that any other is over the limit. */
const MOST_FILE_BYTES = 1 << 21;

export function listen(dispatch: Dispatch): void {
  async function openFile(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    if (!file) return;
    const reading = file.slice(0, MOST_FILE_BYTES).text();
    input.value = ""; // so that choosing the same file again counts
    dispatch({ type: "file", field: file.name, value: await reading.catch(() => "") });
  }

  document.addEventListener("input", ({ target }) => {
    const { type, name, value, checked } = target as HTMLInputElement;
    if (type !== "file") dispatch({ type: "edit", field: name, value, on: checked });
  });
  document.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement) void openFile(target);
  });
  document.addEventListener("submit", (event) => {
    event.preventDefault();
    dispatch({ type: (event.target as HTMLFormElement).dataset.submit ?? "" });
  });
  document.addEventListener("click", ({ target }) => {
    const { action, field } = (target as Element).closest<HTMLElement>("[data-action]")?.dataset ?? {};
    if (action) dispatch({ type: action, field });
  });
  // This event does not bubble.
  const toggled = ({ target }: Event) => {
    const { id, open } = target as HTMLDetailsElement;
    dispatch({ type: "toggle", field: id, on: open });
  };
  document.addEventListener("toggle", toggled, { capture: true });

  for (const [type, query] of [
    ["narrow", "(max-width: 34rem)"],
    ["still", "(prefers-reduced-motion: reduce)"],
  ] as const) {
    const media = matchMedia(query);
    media.addEventListener("change", () => dispatch({ type, on: media.matches }));
    if (media.matches) dispatch({ type, on: true });
  }

  // A file may have been chosen before this script ran.
  for (const input of document.querySelectorAll("input")) void openFile(input);
}
