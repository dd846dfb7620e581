import { Fit } from "./fit";
import { namedIfAny } from "./input";
import { Inquiries, stepperOf } from "./inquiries";
import { takeWorker } from "./pool";
import type { Export } from "./protocol";
import type {
  Detection,
  DetectOptions,
  FitOptions,
  Forecast,
  Input,
  PredictOptions,
  PredictSettings,
  RequestPath,
  Result,
  Table,
} from "./types";

/** A fit that can be stopped early and asked for its details. It holds a worker until it is closed. */
export class Analysis {
  readonly result: Promise<Result>;
  #signal: AbortSignal | undefined;
  #run = takeWorker();
  #fit: Fit;
  #inquiries = new Inquiries(stepperOf(this.#run));

  constructor(input: Input | Input[], options: FitOptions = {}) {
    this.#signal = options.signal;
    this.#signal?.addEventListener("abort", this.close);
    this.#fit = new Fit(this.#run, options);
    this.result = this.#fit.of(input).catch((error) => {
      this.close();
      throw error;
    });
  }

  /** Ends the fit. `result` then resolves with what it had. */
  stop(): void {
    this.#fit.stop();
  }

  /** The path of one request, as `sojourn fit --request` shows it. An unknown id is an `input` failure. */
  async request(id: string): Promise<RequestPath> {
    await this.result;
    return this.#run.call("request", String(id));
  }

  /** A forecast from the fit, as `sojourn predict --json` gives it. Forecasts run one after another. */
  predict(options: PredictOptions = {}): Promise<Forecast> {
    const { load, rate, schedule, change, target, curve, seed } = options;
    const begin = async (id: number) => {
      await this.result;
      options.signal?.throwIfAborted();
      return this.#run.call(
        "predict",
        id,
        { load, rate, change, target, curve, seed },
        namedIfAny(schedule, "schedule"),
      );
    };
    return this.#inquiries.ask("forecast", begin, options);
  }

  /** The search for hidden queues, as `sojourn detect --json` gives it. */
  detect(options: DetectOptions = {}): Promise<Detection> {
    const { group, seed } = options;
    const begin = async (id: number) => {
      await this.result;
      options.signal?.throwIfAborted();
      return this.#run.call("detect", id, { group, seed });
    };
    return this.#inquiries.ask("detection", begin, options);
  }

  /** With `labels`, "jobs" and "trace" get the columns that the command's `--labels` adds. */
  csv(table: Table, options: { labels?: boolean } = {}): Promise<Blob> {
    return this.#export(
      options.labels && (table === "jobs" || table === "trace") ? `labelled-${table}` : table,
    );
  }

  /** The fitted model, as `sojourn fit --save-model` writes it. */
  model(): Promise<Blob> {
    return this.#export("model");
  }

  /** The file of `sojourn fit --save`, with a forecast to ask when the page opens it. */
  save({ load, rate, change, target }: PredictSettings = {}): Promise<Blob> {
    return this.#export("analysis", { load, rate, change, target });
  }

  /**
   * Has every later answer and file use the aliases of `sojourn fit --aliases`, or the log's names again.
   * Resolves with the result under those names, its queues in the same order.
   */
  async useAliases(on = true): Promise<Result> {
    await this.result;
    return this.#run.call("useAliases", on);
  }

  /** Frees the workers. If `result` is still open, it rejects. */
  close = (): void => {
    this.#signal?.removeEventListener("abort", this.close);
    this.#run.close(this.#signal?.reason);
    this.#fit.closeChains();
  };

  async #export(what: Export, question: PredictSettings = {}): Promise<Blob> {
    await this.result;
    return this.#run.call("export", what, question);
  }
}
