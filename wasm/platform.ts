// What the module asks of a browser. With source.ts and the last lines of worker.ts, it is all that
// another host, such as Node, has to replace.

import { compileFrom } from "./compile";
import type { Reply, Request } from "./protocol";

export interface Thread {
  send(request: Request, transfer: Transferable[]): void;
  terminate(): void;
}

export function cores(): number {
  return navigator.hardwareConcurrency || 2;
}

export function spawn(onReply: (reply: Reply) => void, onDeath: (detail: string) => void): Thread {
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
}

export function compileBinary(): Promise<WebAssembly.Module> {
  return compileFrom(new URL("./sojourn.wasm", import.meta.url));
}
