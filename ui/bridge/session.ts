// Carries out the state's effects with the module, and reports back as events.

import { Analysis, failureOf, warmUp } from "sojourn";
import type { Charts } from "../charts/charts";
import { ModelEditor } from "./editor";
import { fetchExample, fileWithId, inputOf, optionsOf, register, save } from "./files";
import { picture } from "./image";
import { Inquirer, inSteps } from "./inquire";
import type { Dispatch, Effect, Fit } from "./messages";

/** The file inputs whose files start an analysis. The others put a question to the one on show, or to the editor. */
const STARTING_FIELDS = ["", "model", "counts"];

/** The progress bar's step. It is fine, since all that comes before a sample's chains is a twentieth of the bar. */
const FIT_STEP = 0.005;

export class Session {
  /** How many choices of files have yet to reach the state. */
  opening = 0;
  #dispatch: Dispatch;
  #charts: Charts;
  #editor: ModelEditor;
  #analysis: Analysis | undefined;
  #inquirer: Inquirer | undefined;
  /** Aborted when the user moves on, which silences whatever was under way. */
  #current = new AbortController();
  /** Choices reach the state in the order in which they were made, however long each takes to open. */
  #announced = Promise.resolve();

  constructor(dispatch: Dispatch, charts: Charts) {
    this.#dispatch = dispatch;
    this.#charts = charts;
    this.#editor = new ModelEditor(dispatch, (files) =>
      this.#announce("example", "", Promise.resolve(files)),
    );
  }

  perform(effect: Effect): void {
    const inquirer = this.#inquirer;
    if (effect.type === "fit") void this.#fit(effect.fit);
    else if (effect.type === "stop") this.#analysis?.stop();
    else if (effect.type === "close") this.#moveOn();
    else if (effect.type === "open-example")
      this.#announce("example", effect.name, Promise.all(effect.text.split(" ").map(fetchExample)));
    else if (effect.type === "look-up") void inquirer?.lookUp(effect.name);
    else if (effect.type === "export") void inquirer?.export(effect.name, effect.question, effect.labels);
    else if (effect.type === "save") save(new Blob([effect.text]), effect.name);
    else if (effect.type === "use-aliases" || effect.type === "use-names")
      void inquirer?.rename(effect.type === "use-aliases");
    else if (effect.type === "load-model")
      void this.#editor.load(fileWithId(effect.file) ?? this.#analysis?.model());
    else if (effect.type === "drop-forecast") inquirer?.drop("forecast");
    else if (effect.type === "drop-comparison") inquirer?.drop("comparison");
    if (effect.forecast) void inquirer?.forecast(effect.forecast);
    if (effect.detect) void inquirer?.detect(effect.detect.group);
    if (effect.compare) void inquirer?.compare(effect.compare.before, effect.compare.after);
    if (effect.simulate) void this.#editor.simulate(effect.simulate);
  }

  choose(field: string, files: File[]): void {
    if (STARTING_FIELDS.includes(field)) this.#announce("files", field, Promise.resolve(files));
    else
      void Promise.all(files.map(register)).then((files) => this.#dispatch({ type: "attach", field, files }));
  }

  async saveImage(element: HTMLElement): Promise<void> {
    this.#charts.drawAll(element);
    try {
      await Promise.resolve(); // uPlot paints in a microtask
      save(await picture(element), `sojourn-${element.id}.png`);
    } catch (error) {
      this.#dispatch({ type: "download-failed", failure: { ...failureOf(error), kind: "input" } });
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
    this.opening++;
    document.body.dataset.state = "reading";
    const event = files
      .then(async (opened) => ({ type, field, files: await Promise.all(opened.map(register)) }))
      .catch((error) => ({ type: "failed" as const, failure: failureOf(error) }));
    this.#announced = this.#announced.then(async () => {
      const opened = await event;
      this.opening--;
      this.#dispatch(opened);
    });
  }

  async #fit(fit: Fit): Promise<void> {
    const signal = this.#moveOn();
    this.#charts.clear();
    window.scrollTo(0, 0);
    // Once updates come, they carry the progress.
    let updated = false;
    this.#analysis = new Analysis(inputOf(fit), {
      ...optionsOf(fit),
      signal,
      onReading: (fraction) => this.#dispatch({ type: "reading", fraction }),
      onPreview: (preview) => this.#dispatch({ type: "preview", preview }),
      onRead: (inspection) => this.#dispatch({ type: "read", inspection }),
      onSaved: (saved) => this.#dispatch({ type: "saved", saved }),
      onFitting: inSteps((fraction) => updated || this.#dispatch({ type: "fitting", fraction }), FIT_STEP),
      onUpdate: (update) => {
        updated = true;
        this.#charts.add(update);
        this.#dispatch({ type: "update", progress: update.progress, result: update.result });
      },
    });
    const answered: Dispatch = (event) => {
      if (event.type === "renamed" && "result" in event) this.#charts.rename(event.result);
      this.#dispatch(event);
    };
    this.#inquirer = new Inquirer(this.#analysis, answered, signal);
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
