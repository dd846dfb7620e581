import { named } from "./input";
import { withWorker } from "./pool";
import { read, readSettings } from "./read";
import type { Input, Inspection, InspectOptions, PeekOptions, Preview } from "./types";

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
