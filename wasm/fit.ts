import { host } from "host/caller";
import type { EngineWorker } from "./client";
import { namedIfAny } from "./input";
import { takeWorker } from "./pool";
import type { Bytes, EarlyStop } from "./protocol";
import { read } from "./read";
import { stepChains } from "./schedule";
import type { FitOptions, Input, Result } from "./types";

const DEFAULT_TIME_LIMIT_SECONDS = 120;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const UPDATE_PAUSE_MS = 300;
/** The pause after an update is at least this many times its cost, which leaves the cores to the chains. */
const PAUSE_PER_COST = 8;

/** One fit in a worker that is lent to it. It has workers of its own only while its chains run. */
export class Fit {
  #run: EngineWorker;
  #options: FitOptions;
  #chains: EngineWorker[] = [];
  #stopping = new AbortController();

  constructor(run: EngineWorker, options: FitOptions) {
    this.#run = run;
    this.#options = options;
  }

  async of(input: Input | Input[]): Promise<Result> {
    const { signal, model, set, method, sampler, chains, sweeps, seed, onRead, onSaved } = this.#options;
    signal?.throwIfAborted();
    const inspection = await read(this.#run, input, this.#options);
    signal?.throwIfAborted();
    onRead?.(inspection);
    const settings = { set, method, sampler, chains, sweeps, seed };
    const run = await this.#run.call("start", namedIfAny(model, "model"), settings);
    if (run.saved) onSaved?.(run.saved);
    if (run.chains > 0) await this.#sample(run.chains, run.plan);
    return this.#update();
  }

  /** Ends the chains, and keeps what they have drawn. */
  stop(): void {
    this.#stopping.abort("interrupted" satisfies EarlyStop);
  }

  closeChains = (): void => {
    for (const worker of this.#chains.splice(0)) worker.close(this.#options.signal?.reason);
  };

  /** As in the command, a number of sweeps lifts the default limit. */
  get #timeLimitMs(): number {
    const { sweeps, timeLimit = sweeps ? 0 : DEFAULT_TIME_LIMIT_SECONDS } = this.#options;
    return Math.min(timeLimit * 1000 || LONGEST_TIMER_MS, LONGEST_TIMER_MS);
  }

  async #sample(count: number, plan: Bytes): Promise<void> {
    const { signal } = this.#stopping;
    const timer = setTimeout(() => this.#stopping.abort("time_limit" satisfies EarlyStop), this.#timeLimitMs);
    this.#options.signal?.addEventListener("abort", this.closeChains);
    this.#chains = Array.from({ length: count }, takeWorker);
    try {
      const chains = this.#chains.map((worker, index) => stepper(worker, plan, index));
      await stepChains({ chains, cores: host.cores(), deliver: this.#deliverer(), signal });
    } finally {
      clearTimeout(timer);
      this.#options.signal?.removeEventListener("abort", this.closeChains);
      this.closeChains();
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
