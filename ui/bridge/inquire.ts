// Puts the panels' questions to a finished analysis, and reports the answers as events.

import { type Analysis, type Detection, type Forecast, failureOf } from "sojourn";
import { fileWithId } from "./files";
import type { Dispatch, ForecastRequest } from "./messages";

/** The progress bar's step, which spares the page a render for every report. */
const PROGRESS_STEP = 0.02;

export class Inquirer {
  /** The latest answers, for download. */
  readonly latest: { forecast?: Forecast; detection?: Detection } = {};
  #analysis: Analysis;
  #dispatch: Dispatch;
  #underWay = new Map<string, AbortController>();

  /** Once `closed` is aborted, nothing more is reported. */
  constructor(analysis: Analysis, dispatch: Dispatch, closed: AbortSignal) {
    this.#analysis = analysis;
    this.#dispatch = (event) => closed.aborted || dispatch(event);
  }

  async forecast({ schedule, ...settings }: ForecastRequest): Promise<void> {
    const signal = this.#supersede("forecast");
    const report = (type: "forecast" | "forecast-done", forecast: Forecast) => {
      this.latest.forecast = forecast;
      this.#dispatch({ type, forecast });
    };
    try {
      const onAnswer = (forecast: Forecast) => report("forecast", forecast);
      report(
        "forecast-done",
        await this.#analysis.predict({ ...settings, schedule: fileWithId(schedule), signal, onAnswer }),
      );
    } catch (error) {
      if (!signal.aborted) this.#dispatch({ type: "forecast-failed", failure: failureOf(error) });
    }
  }

  dropForecast(): void {
    this.#supersede("forecast");
  }

  async detect(group: string[]): Promise<void> {
    const field = group.length > 0 ? "group" : "search";
    const signal = this.#supersede(field);
    let shown = 0;
    try {
      const detection = await this.#analysis.detect({
        group,
        signal,
        onAnswer: (detection) => this.#dispatch({ type: "detection", field, detection }),
        onProgress: (fraction) => {
          if (fraction < shown + PROGRESS_STEP) return;
          shown = fraction;
          this.#dispatch({ type: "detecting", field, fraction });
        },
      });
      if (field === "search") this.latest.detection = detection;
      this.#dispatch({ type: "detection-done", field, detection });
    } catch (error) {
      if (!signal.aborted) this.#dispatch({ type: "detection-failed", field, failure: failureOf(error) });
    }
  }

  #supersede(slot: string): AbortSignal {
    this.#underWay.get(slot)?.abort();
    const controller = new AbortController();
    this.#underWay.set(slot, controller);
    return controller.signal;
  }
}
