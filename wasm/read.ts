import type { EngineWorker } from "./client";
import { failureOf } from "./error";
import { named, namedIfAny } from "./input";
import type { Input, InspectOptions, ReadSettings } from "./types";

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
export function readSettings(options: ReadSettings): ReadSettings {
  const { format, logFormat, columns, unit, dateOrder, classBy, exclude, from, until, sampleRate } = options;
  return {
    format,
    logFormat,
    columns,
    unit,
    dateOrder,
    classBy,
    class: options.class,
    exclude,
    from,
    until,
    sampleRate,
  };
}
