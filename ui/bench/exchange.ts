// How engine/internal/bench gives a script its workload, and takes its timing.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export function setting(name: "WORKLOAD" | "LOG" | "OUT" | "SWEEPS" | "SEED" | "SECONDS"): string {
  const value = process.env[`BENCH_${name}`];
  assert.ok(value, `BENCH_${name} is not set: run this through make bench`);
  return value;
}

export function workload(): { trace: string; model: string } {
  const read = (name: string) => readFileSync(join(setting("WORKLOAD"), name), "utf8");
  return { trace: read("trace.csv"), model: read("model.json") };
}

export function report(timing: Record<string, number | number[] | boolean>): void {
  writeFileSync(setting("OUT"), JSON.stringify(timing));
}
