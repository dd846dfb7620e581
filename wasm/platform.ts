// What the module asks of its host. browser/ and node/ each provide it, and the bundler picks one as "host".

import type { Reply, Request } from "./protocol";

export interface Thread {
  send(request: Request, transfer: Transferable[]): void;
  terminate(): void;
}

/** On the thread that imports the module. */
export interface CallerHost {
  cores(): number;
  spawn(onReply: (reply: Reply) => void, onDeath: (detail: string) => void): Thread;
  compileBinary(): Promise<WebAssembly.Module>;
}

/** In a worker. */
export interface WorkerHost {
  listen(onRequest: (request: Request) => void): void;
  reply(message: Reply, transfer?: Transferable[]): void;
  /** Blocks until the bytes are there, and throws if they cannot be read. */
  readSlice(blob: Blob, start: number, end: number): ArrayBuffer;
}
