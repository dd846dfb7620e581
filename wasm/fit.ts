import { host } from "host/caller";
import type { EngineWorker } from "./client";
import { namedIfAny } from "./input";
import { takeWorker } from "./pool";
import { type Bytes, type EarlyStop, START } from "./protocol";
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
    const saved = await this.#run.call("start", namedIfAny(model, "model"), settings);
    if (saved) onSaved?.(saved);
    await this.#within(this.#options.timeLimit, async () => {
      const chains = await this.#start();
      if (chains > 0) await this.#within(this.#defaultLimit, () => this.#sample(chains));
    });
    const result = await this.#update();
    this.#options.onFitting?.(1);
    return result;
  }

  /** Ends the fit, and keeps what it has. */
  stop(): void {
    this.#stopping.abort("interrupted" satisfies EarlyStop);
  }

  closeChains = (): void => {
    for (const worker of this.#chains.splice(0)) worker.close(this.#options.signal?.reason);
  };

  /** Only chains may never end, so only they have one. As in the command, a number of sweeps lifts it. */
  get #defaultLimit(): number {
    const { sweeps, timeLimit } = this.#options;
    return sweeps || timeLimit !== undefined ? 0 : DEFAULT_TIME_LIMIT_SECONDS;
  }

  /** Stops the fit if some work takes longer than so many seconds, where 0 is no limit. */
  async #within(seconds: number | undefined, work: () => Promise<void>): Promise<void> {
    if (!seconds) return work();
    const expire = () => this.#stopping.abort("time_limit" satisfies EarlyStop);
    const timer = setTimeout(expire, Math.min(1000 * seconds, LONGEST_TIMER_MS));
    try {
      await work();
    } finally {
      clearTimeout(timer);
    }
  }

  /** Steps through all of the fit that needs no chains, and returns how many chains are to run. */
  async #start(): Promise<number> {
    const { signal } = this.#stopping;
    for (;;) {
      if (signal.aborted) await this.#run.call("stop", signal.reason);
      const { fraction, answer, done } = await this.#run.call("advance", START);
      if (done) {
        await this.#run.call("end", START);
        return answer as number;
      }
      this.#options.onFitting?.(fraction);
    }
  }

  async #sample(count: number): Promise<void> {
    const { signal } = this.#stopping;
    const plan = await this.#run.call("plan");
    this.#options.signal?.throwIfAborted();
    this.#options.signal?.addEventListener("abort", this.closeChains);
    this.#chains = Array.from({ length: count }, takeWorker);
    try {
      const chains = this.#chains.map((worker, index) => stepper(worker, plan, index));
      await stepChains({ chains, cores: host.cores(), deliver: this.#deliverer(), signal });
    } finally {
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
      const { done, sweeps, fraction } = await this.#run.call("add", batch);
      if (!done) this.#options.onFitting?.(fraction);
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
