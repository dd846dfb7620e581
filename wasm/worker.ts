// A worker's entry point: answers the calls of protocol.ts with the engine.

import { host } from "host/worker";
import { callEngine } from "./engine";
import { failureOf } from "./error";
import { type Bytes, type Calls, type Request, START, transferable } from "./protocol";
import { rehearse } from "./rehearse";
import { Source } from "./source";
import { startGo } from "./start";

const MEDIA_TYPES: Record<string, string> = {
  model: "application/json",
  analysis: "application/octet-stream",
};

const calls: Calls = {
  load: startGo,
  rehearse: () => rehearse(calls),
  peek: (log, settings) => callEngine("peek", new Source(log), settings),
  read(logs, counts, settings) {
    const total = logs.reduce((sum, log) => sum + log.blob.size, 0);
    let read = 0;
    const onSlice = (bytes: number) => {
      read += bytes;
      host.reply({ reading: read / total });
    };
    const sources = logs.map((log) => new Source(log, onSlice));
    return callEngine("read", sources, counts && new Source(counts), settings);
  },
  start: (model, settings) => callEngine("start", START, model && new Source(model), settings),
  plan: () => callEngine("plan"),
  add: (batch) => callEngine("add", batch),
  stop: (reason) => callEngine("stop", reason),
  snapshot: () => callEngine("snapshot"),
  request: (id) => callEngine("request", id),
  export(what, question) {
    const chunks: Bytes[] = [];
    callEngine("export", what, question, (chunk) => chunks.push(chunk));
    return new Blob(chunks, { type: MEDIA_TYPES[what] ?? "text/csv" });
  },
  useAliases: (on) => callEngine("useAliases", on),
  keep: () => callEngine("keep"),
  compare: (id) => callEngine("compare", id),
  simulate(model, settings, schedule) {
    const trace: Bytes[] = [];
    const truth: Bytes[] = [];
    const into = (chunks: Bytes[]) => (chunk: Bytes) => chunks.push(chunk);
    callEngine(
      "simulate",
      new Source(model),
      settings,
      schedule && new Source(schedule),
      into(trace),
      into(truth),
    );
    return { trace: new Blob(trace), truth: new Blob(truth) };
  },
  predict: (id, settings, schedule) => callEngine("predict", id, settings, schedule && new Source(schedule)),
  detect: (id, settings) => callEngine("detect", id, settings),
  advance: (id) => callEngine("advance", id),
  end: (id) => callEngine("end", id),
  openChain: (plan, index) => callEngine("openChain", plan, index),
  next: () => callEngine("next"),
};

async function answer({ call, args }: Request): Promise<void> {
  try {
    const value = await (calls[call] as (...args: unknown[]) => unknown)(...args);
    host.reply({ value }, transferable(value));
  } catch (error) {
    host.reply({ failure: failureOf(error) });
  }
}

let answered = Promise.resolve();
host.listen((request) => {
  answered = answered.then(() => answer(request));
});
