// Workers that are started ahead of need. Each serves one analysis and is then ended, since that is the
// only way to interrupt WebAssembly or to get its memory back.

import { host } from "host/caller";
import { EngineWorker } from "./client";

/** One for the run, and one for each of the default four chains. */
const WORKERS_PER_FIT = 5;

let compiled: Promise<WebAssembly.Module> | undefined;
let spares: EngineWorker[] = [];
/** Whether a rehearsal or a real job has begun, and with it the compiling. */
let exercised = false;

/** @internal The compiled sojourn.wasm, which is fetched once. Sojourn's own page runs its views from it. */
export function binary(): Promise<WebAssembly.Module> {
  compiled ??= host.compileBinary().catch((error) => {
    compiled = undefined; // so that the next attempt fetches it again
    throw error;
  });
  return compiled;
}

function startWorker(): EngineWorker {
  return new EngineWorker(binary());
}

/** Loads the engine and starts the workers of the next fit, so that it begins at once. Optional. */
export async function warmUp(): Promise<void> {
  spares = spares.filter((worker) => worker.alive);
  while (spares.length < WORKERS_PER_FIT) spares.push(startWorker());
  await Promise.all(spares.map((worker) => worker.ready));
  if (exercised) return;
  exercised = true;
  // In the worker that is taken last. It only saves time, so nothing waits for it or minds its failure.
  spares
    .at(-1)
    ?.call("rehearse")
    .catch(() => {});
}

/** @internal */
export function takeWorker(): EngineWorker {
  exercised = true;
  spares = spares.filter((worker) => worker.alive);
  return spares.shift() ?? startWorker();
}

/** @internal Lends a worker, which the signal ends at once. */
export async function withWorker<T>(
  signal: AbortSignal | undefined,
  use: (worker: EngineWorker) => Promise<T>,
) {
  signal?.throwIfAborted();
  const worker = takeWorker();
  const close = () => worker.close(signal?.reason);
  signal?.addEventListener("abort", close);
  try {
    return await use(worker);
  } finally {
    signal?.removeEventListener("abort", close);
    close();
  }
}
