// Turns DOM events into the page's. Listeners sit on the document, so patching never loses one.

import { goToControl } from "./focus";
import type { Action, Dispatch } from "./messages";
import type { Session } from "./session";

export function listen(dispatch: Dispatch, session: Session): void {
  function edit({ name, value }: { name: string; value: string }): void {
    dispatch({ type: "edit", field: name, value });
  }

  function take(input: HTMLInputElement): void {
    if (input.type === "checkbox") {
      edit({ name: input.name, value: input.checked ? input.value : "" });
    } else if (input.type !== "file") {
      edit(input);
    } else if (input.files?.length) {
      session.choose(input.name, [...input.files]);
      input.value = ""; // so that choosing the same file again counts
    }
  }

  document.addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement) take(target);
    else if (target instanceof HTMLSelectElement || target instanceof HTMLTextAreaElement) edit(target);
  });
  // A script that sets a file input may fire only this.
  document.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement && target.type === "file") take(target);
  });
  document.addEventListener("submit", (event) => {
    event.preventDefault();
    dispatch({ type: (event.target as HTMLFormElement).dataset.submit as Action });
  });
  listenForPresses(dispatch, session);
  listenForToggles(dispatch);
  listenForDrops(session);

  // What was typed or chosen before this script ran. Logs go last, since they start the analysis.
  for (const input of [...document.querySelectorAll("input")].reverse()) if (input.value) take(input);
}

/** Tells the state what is open, of the parts that it draws only then. */
function listenForToggles(dispatch: Dispatch): void {
  // This event does not bubble.
  document.addEventListener(
    "toggle",
    ({ target }) => {
      if (target instanceof HTMLDetailsElement && "lazy" in target.dataset) {
        dispatch({ type: "toggle", field: target.id, open: target.open });
      }
    },
    { capture: true },
  );
}

function listenForPresses(dispatch: Dispatch, session: Session): void {
  const press = ({ target }: Event) => {
    if ((target as Element).closest("a[href^='#/']:not(nav a)")) scrollTo(0, 0);
    const button = (target as Element).closest<HTMLElement>("button, svg [role=button]");
    if (!button) return;
    const { action, field, facts, tab, control, image } = button.dataset;
    const expanded = button.getAttribute("aria-expanded");
    if (expanded) dispatch({ type: "toggle", field: button.id, open: expanded !== "true" });
    if (action) dispatch({ type: action as Action, field });
    // Before the engine has arrived, this is all that shows that the press was heard.
    if (action === "open-example") document.body.dataset.state = "reading";
    if (facts) dispatch({ type: "suggest", value: facts });
    if (tab) dispatch({ type: "show", value: tab });
    // After the render that is queued by now, which may be what brings the control.
    if (control) queueMicrotask(() => goToControl(control));
    if (image) void session.saveImage(document.getElementById(image) as HTMLElement);
  };
  document.addEventListener("click", press);
  // SVG has no buttons, so the keys that press one are handled here.
  document.addEventListener("keydown", (event) => {
    if ((event.key !== "Enter" && event.key !== " ") || !(event.target instanceof SVGElement)) return;
    event.preventDefault();
    press(event);
  });
}

function listenForDrops(session: Session): void {
  const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  const highlight = (on: boolean) => document.body.classList.toggle("dragging", on);

  document.addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    highlight(true);
  });
  document.addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) highlight(false);
  });
  document.addEventListener("drop", (event) => {
    highlight(false);
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    const onInput = event.target instanceof HTMLInputElement && event.target.type === "file";
    session.choose(onInput ? event.target.name : "", files);
  });
}
