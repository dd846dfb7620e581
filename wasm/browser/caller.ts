// Bundlers find the worker and the binary by the exact form of the two `new URL` expressions.

import { compileFrom } from "../compile";
import type { CallerHost } from "../platform";

export const host: CallerHost = {
  cores: () => navigator.hardwareConcurrency || 2,

  spawn(onReply, onDeath) {
    const worker = new Worker(new URL("./sojourn-worker.js", import.meta.url), { type: "module" });
    worker.onmessage = (event) => onReply(event.data);
    worker.onmessageerror = () => onDeath("its answer was lost");
    worker.onerror = (event) => {
      event.preventDefault();
      onDeath(event.message || "its script did not load");
    };
    return {
      send: (request, transfer) => worker.postMessage(request, transfer),
      terminate: () => worker.terminate(),
    };
  },

  compileBinary: () => compileFrom(new URL("./sojourn.wasm", import.meta.url)),
};
