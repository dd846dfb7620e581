import type { EngineWorker } from "./client";
import { failureOf, SojournError } from "./error";
import { takeWorker } from "./pool";
import type { NamedBlob } from "./protocol";
import type { Input, Inspection, InspectOptions, PeekOptions, Preview, ReadSettings } from "./types";

/** Says what the files hold, as `sojourn inspect --json` does. */
export function inspect(input: Input | Input[], options: InspectOptions = {}): Promise<Inspection> {
  return withWorker(options.signal, (worker) => read(worker, input, options));
}

/** Shows the start of a file, even of one that cannot be read as it is. */
export function peek(input: Input, options: PeekOptions = {}): Promise<Preview> {
  return withWorker(options.signal, (worker) =>
    worker.call("peek", named(input, "input"), readSettings(options)),
  );
}

/** Lends a worker, which the signal ends at once. */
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

/** Has the worker read the files and keep the trace. */
export async function read(worker: EngineWorker, input: Input | Input[], options: InspectOptions) {
  const { counts, onPreview } = options;
  const logs = (Array.isArray(input) ? input : [input]).map((log, i) => named(log, `input ${i + 1}`));
  const settings = readSettings(options);
  worker.onReading = options.onReading;
  let atFault: string | undefined;
  try {
    return await worker.call("read", logs, namedIfAny(counts, "counts"), settings);
  } catch (error) {
    atFault = failureOf(error).file;
    throw error;
  } finally {
    const shown = logs.find((log) => log.name === atFault) ?? logs.find((log) => log.blob.size > 0);
    // Whatever stops a preview has stopped the read too, which reports it.
    if (onPreview && shown) await worker.call("peek", shown, settings).then(onPreview, () => {});
  }
}

/** Leaves out the callbacks and the signal, which cannot cross to a worker. */
function readSettings(options: ReadSettings): ReadSettings {
  const { format, logFormat, columns, unit, dateOrder, from, until, sampleRate } = options;
  return { format, logFormat, columns, unit, dateOrder, from, until, sampleRate };
}

/** A Blob reaches a worker without a copy of its bytes. */
export function named(input: Input, fallbackName: string): NamedBlob {
  if (input instanceof Blob) return { name: input instanceof File ? input.name : fallbackName, blob: input };
  if (typeof input === "string" || input instanceof ArrayBuffer || ArrayBuffer.isView(input)) {
    return { name: fallbackName, blob: new Blob([input as BlobPart]) };
  }
  throw new SojournError({ kind: "option", reason: `${fallbackName} is not a File, a Blob, bytes or text` });
}

export function namedIfAny(input: Input | undefined, fallbackName: string): NamedBlob | undefined {
  return input === undefined ? undefined : named(input, fallbackName);
}
