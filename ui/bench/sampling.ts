// Watches the page's thread, and the memory of its process, through a long run.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { choose, openSite, SAMPLED } from "../e2e/harness";
import { report, setting } from "./exchange";

const SAMPLES = 30;

test("a run goes on for minutes", async (t) => {
  const page = await openSite(t);
  await page.getByText("Settings", { exact: true }).click();
  await page.getByText("Method, chains and seed").click();
  await page.getByLabel("Sweeps").fill("100000");
  const tasks = await page.evaluateHandle(() => {
    const seconds: number[] = [0];
    new PerformanceObserver((list) =>
      seconds.push(...list.getEntries().map(({ duration }) => duration / 1000)),
    ).observe({ type: "longtask" });
    return seconds;
  });
  const chromium = await page.context().browser()?.newBrowserCDPSession();
  /** The resident memory of the renderers, which hold the page and its workers. */
  const megabytes = async () => {
    const { processInfo = [] } = (await chromium?.send("SystemInfo.getProcessInfo")) ?? {};
    const resident = (id: number) =>
      Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]) / 1000;
    return processInfo
      .filter(({ type }) => type === "renderer")
      .reduce((sum, { id }) => sum + resident(id), 0);
  };

  await choose(page, SAMPLED);
  const memory: number[] = [];
  for (let sample = 1; sample <= SAMPLES; sample++) {
    await page.waitForTimeout((1000 * Number(setting("SECONDS"))) / SAMPLES);
    memory.push(await megabytes());
    // By script, since finding a link by its role is itself a long task.
    await page.evaluate(
      (id) => document.getElementById(id)?.click(),
      sample % 2 ? "tab-statistics" : "tab-answer",
    );
  }
  assert.equal(await page.getAttribute("body", "data-state"), "running");
  report({ memory, tasks: await tasks.jsonValue() });
});
