// Times the page from the choice of a large log to its result, and watches its thread meanwhile.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Result } from "sojourn";
import { choose, exported, openSite, settled } from "../e2e/harness";
import { report, setting } from "./exchange";

/** Charts are drawn for a moment after the verdict, and those tasks count too. */
const DRAWING_MS = 1000;

test("a large log is fitted, with progress on show", async (t) => {
  const page = await openSite(t);
  const watched = await page.evaluateHandle(() => {
    const seen = { entered: {} as Record<string, number>, fractions: new Set<number>(), longestTask: 0 };
    new PerformanceObserver((tasks) => {
      for (const task of tasks.getEntries())
        seen.longestTask = Math.max(seen.longestTask, task.duration / 1000);
    }).observe({ type: "longtask" });
    new MutationObserver(() => {
      seen.entered[document.body.dataset.state ?? ""] ??= performance.now() / 1000;
      seen.fractions.add(document.querySelector("progress")?.value ?? 0);
    }).observe(document.body, { subtree: true, attributeFilter: ["data-state", "value"] });
    return seen;
  });
  await choose(page, setting("LOG"));
  await settled(page, "done");
  await page.waitForTimeout(DRAWING_MS);
  const { entered, steps, longestTask } = await watched.evaluate(({ fractions, ...seen }) => ({
    ...seen,
    steps: fractions.size,
  }));
  assert.ok(steps > 2, "the progress bar did not move");
  const { reading, running, done } = entered;
  assert.ok(reading && running && done);
  const result: Result = JSON.parse(await exported(page, "Download result JSON"));
  report({ read: running - reading, done: done - reading, longestTask, requests: result.tasks.observed });
});
