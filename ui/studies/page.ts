// The studies' page: a form, a progress bar, and what the worker rendered.

import type { News } from "./worker";

const form = document.querySelector("form") as HTMLFormElement;
const progress = document.querySelector("progress") as HTMLProgressElement;
const [outcome, problem] = ["outcome", "problem"].map((id) => document.getElementById(id)) as [
  HTMLElement,
  HTMLElement,
];
let worker: Worker | undefined;

function enter(state: "empty" | "running" | "done" | "error", why = ""): void {
  worker?.terminate();
  document.body.dataset.state = state;
  problem.textContent = why && `The study broke off: ${why}. Press Run to try again, or reload the page.`;
  progress.removeAttribute("value");
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  enter("running");
  worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  worker.onerror = ({ message }) => enter("error", message || "its script did not load");
  worker.onmessage = ({ data: news }: MessageEvent<News>) => {
    if ("fraction" in news) progress.value = news.fraction;
    else if ("problem" in news) enter("error", news.problem);
    else {
      outcome.innerHTML = news.html;
      enter("done");
    }
  };
  const values = new FormData(form);
  worker.postMessage([
    values.get("study"),
    ...["repetitions", "seed"].map((name) => String(Number(values.get(name)))),
  ]);
});
document.getElementById("stop")?.addEventListener("click", () => enter("empty"));
enter("empty");
