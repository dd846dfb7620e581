import type { EngineWorker } from "./client";
import { Inquiries } from "./inquiries";
import { cores } from "./platform";
import { takeWorker } from "./pool";
import type { Bytes, EarlyStop } from "./protocol";
import { named, read } from "./read";
import { stepChains } from "./schedule";
import type {
  Detection,
  DetectOptions,
  FitOptions,
  Forecast,
  Input,
  PredictOptions,
  RequestPath,
  Result,
  Table,
} from "./types";

const DEFAULT_TIME_LIMIT_SECONDS = 120;
/** The command's, so that both give the same answer. */
const DEFAULT_SEED = 1;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const UPDATE_PAUSE_MS = 300;
/** The pause after an update is at least this many times its cost, which leaves the cores to the chains. */
const PAUSE_PER_COST = 8;

/** A fit that can be stopped early and asked for its details. It holds a worker until it is closed. */
export class Analysis {
  readonly result: Promise<Result>;
  #options: FitOptions;
  #run = takeWorker();
  #chains: EngineWorker[] = [];
  #stopping = new AbortController();
  #inquiries = new Inquiries({
    advance: (id) => this.#run.call("advance", id),
    end: (id) => this.#run.call("end", id),
  });

  constructor(input: Input | Input[], options: FitOptions = {}) {
    this.#options = options;
    options.signal?.addEventListener("abort", this.close);
    this.result = this.#fit(input).catch((error) => {
      this.close();
      throw error;
    });
  }

  /** Ends the chains. `result` then resolves with what was drawn. */
  stop(): void {
    this.#stopping.abort("interrupted" satisfies EarlyStop);
  }

  /** The path of one request, as `sojourn fit --request` shows it. An unknown id is an `input` failure. */
  async request(id: string): Promise<RequestPath> {
    await this.result;
    return this.#run.call("request", String(id));
  }

  /** A forecast from the fit, as `sojourn predict --json` gives it. Forecasts run one after another. */
  predict(options: PredictOptions = {}): Promise<Forecast> {
    const { load, rate, schedule, change, target, curve, seed = this.#seed } = options;
    const begin = async (id: number) => {
      await this.result;
      options.signal?.throwIfAborted();
      const file = schedule === undefined ? undefined : named(schedule, "schedule");
      return this.#run.call("predict", id, { load, rate, change, target, curve, seed }, file);
    };
    return this.#inquiries.ask("forecast", begin, options);
  }

  /** The search for hidden queues, as `sojourn detect --json` gives it. */
  detect(options: DetectOptions = {}): Promise<Detection> {
    const { group, seed = this.#seed } = options;
    const begin = async (id: number) => {
      await this.result;
      options.signal?.throwIfAborted();
      return this.#run.call("detect", id, { group, seed });
    };
    return this.#inquiries.ask("detection", begin, options);
  }

  async csv(table: Table): Promise<Blob> {
    await this.result;
    return this.#run.call("csv", table);
  }

  /** Frees the workers. If `result` is still open, it rejects. */
  close = (): void => {
    const { signal } = this.#options;
    signal?.removeEventListener("abort", this.close);
    for (const worker of [this.#run, ...this.#chains]) worker.close(signal?.reason);
  };

  get #seed(): number {
    return this.#options.seed ?? DEFAULT_SEED;
  }

  async #fit(input: Input | Input[]): Promise<Result> {
    const { signal, model, set, method, sampler, chains, sweeps, onRead } = this.#options;
    signal?.throwIfAborted();
    const inspection = await read(this.#run, input, this.#options);
    signal?.throwIfAborted();
    onRead?.(inspection);
    const settings = { set, method, sampler, chains, sweeps, seed: this.#seed };
    const run = await this.#run.call(
      "start",
      model === undefined ? undefined : named(model, "model"),
      settings,
    );
    if (run.chains > 0) await this.#sample(run.chains, run.plan);
    return this.#update();
  }

  async #sample(count: number, plan: Bytes): Promise<void> {
    const { signal } = this.#stopping;
    const limit = Math.min((this.#options.timeLimit ?? DEFAULT_TIME_LIMIT_SECONDS) * 1000, LONGEST_TIMER_MS);
    const timer = setTimeout(() => this.#stopping.abort("time_limit" satisfies EarlyStop), limit);
    this.#chains = Array.from({ length: count }, takeWorker);
    try {
      const chains = this.#chains.map((worker, index) => stepper(worker, plan, index));
      await stepChains({ chains, cores: cores(), deliver: this.#deliverer(), signal });
    } finally {
      clearTimeout(timer);
      for (const worker of this.#chains.splice(0)) worker.close();
    }
    if (signal.aborted) await this.#run.call("stop", signal.reason);
  }

  /** Returns the function that adds a batch to the run and reports an update when one is due. */
  #deliverer(): (batch: Bytes) => Promise<boolean> {
    let reportedSweeps = 0;
    let due = this.#options.onUpdate ? 0 : Number.POSITIVE_INFINITY;
    let lastCost = 0;
    return async (batch) => {
      const { done, sweeps } = await this.#run.call("add", batch);
      const now = performance.now();
      if (!done && !this.#stopping.signal.aborted && sweeps > reportedSweeps && now >= due) {
        reportedSweeps = sweeps;
        due = Number.POSITIVE_INFINITY;
        await this.#update();
        // The lesser of two, since one slow update (the first always is) says little about the next.
        const cost = performance.now() - now;
        due = now + Math.max(UPDATE_PAUSE_MS, PAUSE_PER_COST * Math.min(cost, lastCost));
        lastCost = cost;
      }
      return done;
    };
  }

  async #update(): Promise<Result> {
    const update = await this.#run.call("snapshot");
    this.#options.onUpdate?.(update);
    return update.result;
  }
}

/** The chain is opened by its first step, so that setting it up also waits for a free core. */
function stepper(worker: EngineWorker, plan: Bytes, index: number): () => Promise<Bytes | null> {
  let opened: Promise<void> | undefined;
  return async () => {
    opened ??= worker.call("openChain", plan, index);
    await opened;
    return worker.call("next");
  };
}
