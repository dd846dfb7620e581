import { host } from "host/caller";
import { failureOf, SojournError } from "./error";
import type { Thread } from "./platform";
import { type Calls, type Reply, transferable } from "./protocol";

/** The calling side of one worker. */
export class EngineWorker {
  onReading: ((fraction: number) => void) | undefined;
  /** Settles when the engine has started, or could not. */
  readonly ready: Promise<void>;
  #thread: Thread;
  #open: { resolve(value: unknown): void; reject(error: unknown): void }[] = [];
  #ended: { error: unknown } | undefined;

  constructor(engine: Promise<WebAssembly.Module>) {
    this.#thread = host.spawn(
      (reply) => this.#receive(reply),
      (detail) => this.close(new SojournError({ kind: "engine", reason: `a worker died: ${detail}` })),
    );
    this.ready = engine.then((module) => this.#send("load", [module])).then(() => {});
    this.ready.catch((error) => this.close(new SojournError(failureOf(error))));
  }

  get alive(): boolean {
    return !this.#ended;
  }

  async call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<ReturnType<Calls[Name]>> {
    await this.ready.catch(() => {}); // #send rejects with the reason
    return (await this.#send(name, args)) as ReturnType<Calls[Name]>;
  }

  /** Ends the worker, even in mid-call. Open and later calls reject with the error. */
  close(error: unknown = new DOMException("The analysis was closed", "AbortError")): void {
    this.#ended ??= { error };
    this.#thread.terminate();
    for (const request of this.#open.splice(0)) request.reject(this.#ended.error);
  }

  #send(call: keyof Calls, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#ended) throw this.#ended.error;
      this.#thread.send({ call, args }, call === "add" ? transferable(args[0]) : []);
      this.#open.push({ resolve, reject });
    });
  }

  #receive(reply: Reply): void {
    if (this.#ended) return;
    if ("reading" in reply) this.onReading?.(reply.reading);
    else if ("failure" in reply) this.#open.shift()?.reject(new SojournError(reply.failure));
    else this.#open.shift()?.resolve(reply.value);
  }
}
