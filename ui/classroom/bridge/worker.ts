// The entry point of the classroom's worker.

import { failureOf } from "../../../wasm/error";
import { startGo } from "../../../wasm/start";
import type { Order, Report } from "./messages";

/** What lab.go publishes. It returns why the work was refused, or "", or nothing if Go's runtime gave up. */
declare const sojournLab: (
  link: string,
  infer: boolean,
  tell: (news: string, last: boolean) => void,
) => string | undefined;

let started: Promise<void> | undefined;

const report = (message: Report) => self.postMessage(message);

self.onmessage = async ({ data: { module, link, infer } }: MessageEvent<Order>) => {
  try {
    started ??= startGo(module, "lab");
    await started;
    const refusal = sojournLab(link, infer, (value, last) => report({ type: "news", value, last }));
    if (refusal === undefined) throw new Error("the engine stopped");
    if (refusal) report({ type: "refused", value: refusal, last: true });
  } catch (error) {
    report({ type: "broke", value: failureOf(error).reason, last: true });
  }
};
