// Carries out the state's effects with the module, and reports back as events.

import { Analysis, failureOf, type Table, warmUp } from "sojourn";
import type { Charts } from "../charts/charts";
import { fetchExample, fileWithId, register, save } from "./files";
import { Inquirer } from "./inquire";
import type { Dispatch, Effect, FitEffect } from "./messages";

export type Download = Table | "result" | "forecast" | "detection";

export class Session {
  #dispatch: Dispatch;
  #charts: Charts;
  #analysis: Analysis | undefined;
  #inquirer: Inquirer | undefined;
  /** Aborted when the user moves on, which silences whatever was under way. */
  #current = new AbortController();
  /** Choices reach the state in the order in which they were made, however long each takes to open. */
  #announced = Promise.resolve();

  constructor(dispatch: Dispatch, charts: Charts) {
    this.#dispatch = dispatch;
    this.#charts = charts;
  }

  perform(effect: Effect): void {
    if (effect.type === "fit") void this.#fit(effect);
    else if (effect.type === "stop") this.#analysis?.stop();
    else if (effect.type === "look-up") void this.#lookUp(effect.id);
    else if (effect.type === "close") this.#moveOn();
    else if (effect.type === "drop-forecast") this.#inquirer?.dropForecast();
    if (effect.forecast) void this.#inquirer?.forecast(effect.forecast);
    if (effect.detect) void this.#inquirer?.detect(effect.detect.group);
  }

  choose(field: string, files: File[]): void {
    if (field !== "schedule") {
      this.#announce("files", field, Promise.resolve(files));
      return;
    }
    // A schedule is a question to the analysis on show, and not the start of another.
    void Promise.all(files.map(register)).then((files) => this.#dispatch({ type: "schedule", field, files }));
  }

  openExample(names: string[]): void {
    this.#announce("example", "", Promise.all(names.map(fetchExample)));
  }

  async download(what: Download): Promise<void> {
    const analysis = this.#analysis;
    const { signal } = this.#current;
    if (!analysis) return;
    try {
      if (what === "jobs" || what === "draws") {
        save(await analysis.csv(what), `sojourn-${what}.csv`);
      } else {
        const answer = what === "result" ? await analysis.result : this.#inquirer?.latest[what];
        save(new Blob([JSON.stringify(answer, null, 2)]), `sojourn-${what}.json`);
      }
    } catch (error) {
      if (!signal.aborted) this.#dispatch({ type: "download-failed", failure: failureOf(error) });
    }
  }

  async #lookUp(id: string): Promise<void> {
    const analysis = this.#analysis;
    const { signal } = this.#current;
    if (!analysis) return;
    try {
      this.#dispatch({ type: "found", request: await analysis.request(id) });
    } catch (error) {
      if (!signal.aborted) this.#dispatch({ type: "not-found", failure: failureOf(error) });
    }
  }

  #moveOn(): AbortSignal {
    this.#current.abort();
    this.#current = new AbortController();
    this.#analysis = undefined;
    this.#inquirer = undefined;
    return this.#current.signal;
  }

  #announce(type: "files" | "example", field: string, files: Promise<File[]>): void {
    this.#moveOn();
    // At once, so that the last analysis's "done" is never taken for this one's.
    document.body.dataset.state = "reading";
    const event = files
      .then(async (opened) => ({ type, field, files: await Promise.all(opened.map(register)) }))
      .catch((error) => ({ type: "failed" as const, failure: failureOf(error) }));
    this.#announced = this.#announced.then(() => event).then(this.#dispatch);
  }

  async #fit({ logs, model, counts, sampleRate, set, timeLimit, read }: FitEffect): Promise<void> {
    const signal = this.#moveOn();
    this.#charts.clear();
    window.scrollTo(0, 0);
    this.#analysis = new Analysis(
      logs.flatMap((id) => fileWithId(id) ?? []),
      {
        ...read,
        sampleRate,
        set,
        timeLimit: timeLimit || undefined,
        model: fileWithId(model),
        counts: fileWithId(counts),
        signal,
        onReading: (fraction) => this.#dispatch({ type: "reading", fraction }),
        onPreview: (preview) => this.#dispatch({ type: "preview", preview }),
        onRead: (inspection) => this.#dispatch({ type: "read", inspection }),
        onUpdate: (update) => {
          this.#charts.add(update);
          this.#dispatch({ type: "update", progress: update.progress, result: update.result });
        },
      },
    );
    this.#inquirer = new Inquirer(this.#analysis, this.#dispatch, signal);
    try {
      await this.#analysis.result;
      this.#dispatch({ type: "done" });
    } catch (error) {
      if (!signal.aborted) this.#dispatch({ type: "failed", failure: failureOf(error) });
    }
    // Should this fail, the next analysis tries again and reports it.
    if (!signal.aborted) warmUp().catch(() => {});
  }
}
