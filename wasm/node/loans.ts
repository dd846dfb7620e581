// Node cannot read a Blob synchronously, nor send a file-backed one to a worker. So a Blob stays with the
// caller, and the worker blocks while it borrows a slice.

import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";

/** The worker's end. `answered` turns 1 when the port holds an answer. */
export interface Line {
  port: MessagePort;
  answered: Int32Array;
}

/** What a worker gets in place of a Blob. */
interface Loan {
  index: number;
  size: number;
}

/** A Blob that the worker made itself is in memory, and comes along. */
interface SliceRequest {
  blob: Loan | Blob;
  start: number;
  end: number;
}

export class Lender {
  readonly line: Line;
  #blobs: Blob[] = [];

  constructor() {
    const { port1, port2 } = new MessageChannel();
    const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    this.line = { port: port2, answered };
    port1.on("message", async (request: SliceRequest) => {
      const bytes = await this.#read(request).catch(() => undefined);
      port1.postMessage(bytes, bytes ? [bytes] : []);
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
    });
    port1.unref(); // it closes when the worker ends
  }

  /** Swaps the Blob of each NamedBlob in a call's arguments for a loan. */
  lend = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(this.lend);
    if (!(value instanceof Object && "blob" in value && value.blob instanceof Blob)) return value;
    const loan: Loan = { index: this.#blobs.push(value.blob) - 1, size: value.blob.size };
    return { ...value, blob: loan };
  };

  async #read({ blob, start, end }: SliceRequest): Promise<ArrayBuffer | undefined> {
    return (blob instanceof Blob ? blob : this.#blobs[blob.index])?.slice(start, end).arrayBuffer();
  }
}

export function borrow({ port, answered }: Line, request: SliceRequest): ArrayBuffer {
  Atomics.store(answered, 0, 0);
  port.postMessage(request);
  // A loop, since the wake-up for the previous slice may come late.
  while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
  const bytes = receiveMessageOnPort(port)?.message;
  if (!bytes) throw new Error("the file cannot be read");
  return bytes;
}
