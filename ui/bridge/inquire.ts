// Puts the panels' questions to a finished analysis, and reports the answers as events.

import { type Analysis, compare, type Forecast, failureOf, type PredictSettings } from "sojourn";
import { fileWithId, inputOf, optionsOf, save } from "./files";
import type { Dispatch, ExportKind, Fit, ForecastRequest } from "./messages";

/** The progress bar's step, which spares the page a render for every report. */
const PROGRESS_STEP = 0.02;

const FILE_NAMES: Partial<Record<ExportKind, string>> = {
  model: "sojourn-model.json",
  analysis: "analysis.sojourn",
};

type Slot = "forecast" | "search" | "group" | "comparison";

export class Inquirer {
  #analysis: Analysis;
  #dispatch: Dispatch;
  #underWay = new Map<Slot, AbortController>();

  /** Once `closed` is aborted, nothing more is reported. */
  constructor(analysis: Analysis, dispatch: Dispatch, closed: AbortSignal) {
    this.#analysis = analysis;
    this.#dispatch = (event) => closed.aborted || dispatch(event);
    closed.addEventListener("abort", () => this.drop("comparison"));
  }

  async forecast({ schedule, ...settings }: ForecastRequest): Promise<void> {
    const signal = this.drop("forecast");
    try {
      const onAnswer = (forecast: Forecast) => this.#dispatch({ type: "forecast", forecast });
      const forecast = await this.#analysis.predict({
        ...settings,
        schedule: fileWithId(schedule),
        signal,
        onAnswer,
      });
      this.#dispatch({ type: "forecast-done", forecast });
    } catch (error) {
      if (!signal.aborted) this.#dispatch({ type: "forecast-failed", failure: failureOf(error) });
    }
  }

  async detect(group: string[] | undefined): Promise<void> {
    const field = group ? "group" : "search";
    const signal = this.drop(field);
    try {
      const detection = await this.#analysis.detect({
        group,
        signal,
        onAnswer: (detection) => this.#dispatch({ type: "detection", field, detection }),
        onProgress: inSteps((fraction) => this.#dispatch({ type: "detecting", field, fraction })),
      });
      this.#dispatch({ type: "detection-done", field, detection });
    } catch (error) {
      if (!signal.aborted) this.#dispatch({ type: "detection-failed", field, failure: failureOf(error) });
    }
  }

  async compare(before: Fit, after: Fit): Promise<void> {
    const signal = this.drop("comparison");
    try {
      const difference = await compare(inputOf(before), inputOf(after), {
        before: optionsOf(before),
        after: optionsOf(after),
        signal,
        onProgress: inSteps((fraction) => this.#dispatch({ type: "comparing", fraction })),
      });
      this.#dispatch({ type: "compared", difference });
    } catch (error) {
      if (!signal.aborted) this.#dispatch({ type: "comparison-failed", failure: failureOf(error) });
    }
  }

  async lookUp(id: string): Promise<void> {
    try {
      this.#dispatch({ type: "found", request: await this.#analysis.request(id) });
    } catch (error) {
      this.#dispatch({ type: "not-found", failure: failureOf(error) });
    }
  }

  /** Answers that are under way would have the old names. */
  async rename(aliased: boolean): Promise<void> {
    for (const slot of ["forecast", "search", "group"] as const) this.drop(slot);
    try {
      this.#dispatch({ type: "renamed", aliased, result: await this.#analysis.useAliases(aliased) });
    } catch (error) {
      this.#dispatch({ type: "download-failed", failure: failureOf(error) });
    }
  }

  async export(what: ExportKind, question: PredictSettings, labels = false): Promise<void> {
    const analysis = this.#analysis;
    try {
      const file =
        what === "analysis"
          ? analysis.save(question)
          : what === "model"
            ? analysis.model()
            : analysis.csv(what, { labels });
      save(await file, FILE_NAMES[what] ?? `sojourn-${what}.csv`);
    } catch (error) {
      this.#dispatch({ type: "download-failed", failure: failureOf(error) });
    }
  }

  /** Ends what is under way in a slot, and returns the signal for the next. */
  drop(slot: Slot): AbortSignal {
    this.#underWay.get(slot)?.abort();
    const controller = new AbortController();
    this.#underWay.set(slot, controller);
    return controller.signal;
  }
}

export function inSteps(
  report: (fraction: number) => void,
  step = PROGRESS_STEP,
): (fraction: number) => void {
  let shown = 0;
  return (fraction) => {
    if (fraction < shown + step) return;
    shown = fraction;
    report(fraction);
  };
}
