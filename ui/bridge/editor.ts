// Carries out the model editor's effects.

import { failureOf, SojournError, simulate } from "sojourn";
import { fileWithId, save } from "./files";
import type { Dispatch, SimulateRequest } from "./messages";

/** The editor's file is parsed on the page's thread. */
const MOST_MODEL_MEGABYTES = 2;

export class ModelEditor {
  #dispatch: Dispatch;
  #analyse: (files: File[]) => void;
  #simulating = new AbortController();

  constructor(dispatch: Dispatch, analyse: (files: File[]) => void) {
    this.#dispatch = dispatch;
    this.#analyse = analyse;
  }

  async load(source: Promise<Blob> | Blob | undefined): Promise<void> {
    try {
      const file = await source;
      if (!file) return;
      const name = file instanceof File ? file.name : "the fitted model";
      if (file.size > MOST_MODEL_MEGABYTES * 2 ** 20) {
        const reason = `the editor takes model files of up to ${MOST_MODEL_MEGABYTES} MB`;
        throw new SojournError({ kind: "input", file: name, reason });
      }
      this.#dispatch({ type: "model-loaded", field: name, value: await file.text() });
    } catch (error) {
      this.#dispatch({ type: "editor-failed", failure: failureOf(error) });
    }
  }

  async simulate({ use, model, schedule, ...settings }: SimulateRequest): Promise<void> {
    this.#simulating.abort();
    this.#simulating = new AbortController();
    const { signal } = this.#simulating;
    try {
      const { trace, truth } = await simulate(model, {
        ...settings,
        schedule: fileWithId(schedule),
        truth: use === "truth",
        signal,
      });
      this.#dispatch({ type: "simulated" });
      if (use === "analyse")
        this.#analyse([new File([trace], "simulated.csv"), new File([model], "model.json")]);
      else save(new Blob([truth ?? trace], { type: "text/csv" }), `simulated-${use}.csv`);
    } catch (error) {
      if (!signal.aborted) this.#dispatch({ type: "editor-failed", failure: failureOf(error) });
    }
  }
}
