// Shares the run's worker among forecasts and detections, a step at a time.

import type { EngineWorker } from "./client";
import type { InquiryStep } from "./protocol";
import type { InquiryOptions } from "./types";

/** The calls of the worker that are the same for every kind of inquiry. */
export interface Stepper {
  advance(id: number): Promise<InquiryStep>;
  end(id: number): Promise<void>;
}

export function stepperOf(worker: EngineWorker): Stepper {
  return { advance: (id) => worker.call("advance", id), end: (id) => worker.call("end", id) };
}

export type Kind = "forecast" | "detection" | "comparison";

interface Inquiry {
  id: number;
  kind: Kind;
  answered: boolean;
  step(): Promise<void>;
}

/**
 * Only one step is with the worker at a time, so any other call waits for one step at most. Forecasts run in
 * order. One has the worker until its first answer, and then takes turns with the detections.
 */
export class Inquiries {
  #worker: Stepper;
  #open = new Set<Inquiry>();
  #lastId = 0;
  #stepping = false;

  constructor(worker: Stepper) {
    this.#worker = worker;
  }

  /** `begin` tells the worker what the id stands for. It is not called if the inquiry is aborted before its turn. */
  ask<Answer>(kind: Kind, begin: (id: number) => Promise<void>, options: InquiryOptions<Answer>) {
    const { signal, onAnswer, onProgress } = options;
    const id = ++this.#lastId;
    return new Promise<Answer>((resolve, reject) => {
      signal?.throwIfAborted();
      let begun: Promise<void> | undefined;
      const end = () => {
        signal?.removeEventListener("abort", abort);
        // This fails only if the worker is gone, and the inquiry with it.
        if (this.#open.delete(inquiry) && begun) this.#worker.end(id).catch(() => {});
      };
      const fail = (error: unknown) => {
        end();
        reject(error);
      };
      const abort = () => fail(signal?.reason);
      const step = async () => {
        begun ??= begin(id);
        await begun;
        if (!this.#open.has(inquiry)) return;
        const { fraction, answer, done } = await this.#worker.advance(id);
        if (!this.#open.has(inquiry)) return;
        if (done) {
          end();
          resolve(answer as Answer);
          return;
        }
        inquiry.answered ||= answer !== null;
        if (answer) onAnswer?.(answer as Answer);
        onProgress?.(fraction);
      };
      const inquiry: Inquiry = { id, kind, answered: false, step: () => step().catch(fail) };
      signal?.addEventListener("abort", abort);
      this.#open.add(inquiry);
      void this.#stepAll();
    });
  }

  async #stepAll(): Promise<void> {
    if (this.#stepping) return;
    this.#stepping = true;
    for (let next = this.#after(0); next; next = this.#after(next.id)) await next.step();
    this.#stepping = false;
  }

  #after(lastId: number): Inquiry | undefined {
    const open = [...this.#open];
    const forecast = open.find(({ kind }) => kind === "forecast");
    if (forecast && !forecast.answered) return forecast;
    const ready = open.filter((inquiry) => inquiry === forecast || inquiry.kind !== "forecast");
    return ready.find(({ id }) => id > lastId) ?? ready[0];
  }
}
