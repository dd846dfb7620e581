// The classroom's entry point: passes events to the Go state, carries out its effects, and renders.

import { compileFrom } from "../../../wasm/compile";
import { startGo } from "../../../wasm/start";
import { save } from "../../bridge/files";
import { patch, showUnmounted } from "../../bridge/mount";
import { followAddress, writeAddress } from "./address";
import { Lab } from "./lab";
import { listen } from "./listen";
import type { ClassroomEvent, Effect } from "./messages";

/** What page.go publishes. */
declare const sojournClassroom: {
  update(event: ClassroomEvent): Effect;
  render(): { phase: string; title: string; html: string };
  renderSection(id: string): string;
};

const TICK_MS = 100;

let lab: Lab;
let ticker: ReturnType<typeof setInterval> | undefined;

function dispatch(event: ClassroomEvent): void {
  const effect = sojournClassroom.update(event);
  writeAddress(effect, dispatch);
  if (effect.run) lab.run(effect.run);
  if (effect.saveAs) save(new Blob([effect.save], { type: "application/json" }), effect.saveAs);
  if (effect.ticking) {
    ticker ??= setInterval(() => dispatch({ type: "tick" }), TICK_MS);
  } else {
    clearInterval(ticker);
    ticker = undefined;
  }
  render(effect.only);
  if (effect.focus) goTo(effect.focus);
}

function render(only: string): void {
  if (only) {
    const section = document.getElementById(only);
    if (section) patch(section, sojournClassroom.renderSection(only), "outerHTML");
    return;
  }
  const { phase, title, html } = sojournClassroom.render();
  patch(document.getElementById("app") as HTMLElement, html, "innerHTML");
  document.title = title;
  document.body.dataset.state = phase;
}

function goTo(id: string): void {
  const target = document.getElementById(id);
  target?.focus({ preventScroll: true });
  if (target?.matches("h1")) scrollTo(0, 0);
  else target?.scrollIntoView({ block: target.matches("h2") ? "start" : "center" });
}

async function mount(): Promise<void> {
  // Until Go has started, a link shows as on its way, and not as the first screen.
  const showLinked = () => document.body.classList.toggle("linked", location.hash.length > 1);
  window.addEventListener("hashchange", showLinked);
  showLinked();
  history.scrollRestoration = "manual"; // the browser would scroll the screen that is being left

  const binary = await compileFrom(new URL("./classroom.wasm", import.meta.url));
  await startGo(binary);
  lab = new Lab(binary, dispatch);
  listen(dispatch);
  followAddress(dispatch);
}

mount().catch(showUnmounted);
