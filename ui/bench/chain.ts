// Times one chain in the ES module, from the call to the result.

import assert from "node:assert/strict";
import { test } from "node:test";
import { importModule } from "../e2e/harness";
import { report, setting, workload } from "./exchange";

test("one chain runs all its sweeps", async (t) => {
  const sojourn = await importModule(t);
  const { seconds, stop } = await sojourn.evaluate(
    async ({ fit, warmUp }, { trace, ...options }) => {
      await warmUp();
      const start = performance.now();
      const { stop } = await fit(trace, options);
      return { seconds: (performance.now() - start) / 1000, stop };
    },
    { ...workload(), chains: 1, sweeps: Number(setting("SWEEPS")), seed: Number(setting("SEED")) },
  );
  assert.equal(stop, "sweeps");
  report({ seconds });
});
