// The page's side of the worker. It does one piece of work at a time, and passes on news of no other.

import type { Dispatch, Report, Work } from "./messages";

/** Work starts only after this pause, so that typing a number does not start some for each digit. */
const SETTLE_MS = 120;

export class Lab {
  #module: WebAssembly.Module;
  #dispatch: Dispatch;
  #worker: Worker | undefined;
  #busy = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(module: WebAssembly.Module, dispatch: Dispatch) {
    this.#module = module;
    this.#dispatch = dispatch;
  }

  run(work: Work): void {
    clearTimeout(this.#timer);
    if (this.#busy) this.#end(); // the only way to interrupt WebAssembly
    if (!work.link) return;
    this.#timer = setTimeout(() => {
      this.#worker ??= this.#spawn();
      this.#busy = true;
      this.#worker.postMessage({ ...work, module: this.#module });
    }, SETTLE_MS);
  }

  #spawn(): Worker {
    const worker = new Worker(new URL("./classroom-worker.js", import.meta.url), { type: "module" });
    const receive = ({ type, value, last }: Report) => {
      if (worker !== this.#worker) return;
      const awaited = this.#busy;
      if (last) this.#busy = false;
      if (type === "broke") this.#end();
      if (awaited) this.#dispatch({ type, value });
    };
    const died = (detail: string) =>
      receive({ type: "broke", value: `a worker died: ${detail}`, last: true });
    worker.onmessage = (event) => receive(event.data);
    worker.onmessageerror = () => died("its answer was lost");
    worker.onerror = (event) => {
      event.preventDefault();
      died(event.message || "its script did not load");
    };
    return worker;
  }

  #end(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#busy = false;
  }
}
