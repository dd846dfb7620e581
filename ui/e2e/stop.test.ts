// Stopping a fit before it has an answer, in the page and in the module.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import {
  assertAccessible,
  choose,
  exported,
  importModule,
  openSite,
  openTab,
  settled,
  textFile,
} from "./harness";

/** A complete log of so many queues, each with one server that is often busy. */
function manyQueues(queues: number): string {
  const rows = ["queue,arrival,departure"];
  for (let queue = 0; queue < queues; queue++) {
    let free = 0;
    for (let job = 1; job <= 100; job++) {
      const arrival = job + ((job * job * 0.618 + queue / queues) % 1);
      free = Math.max(free, arrival) + 0.2 + ((job * job * 0.414) % 1.1);
      rows.push(`q${queue},${arrival.toFixed(4)},${free.toFixed(4)}`);
    }
  }
  return rows.join("\n");
}

/** Presses Stop from inside the page, so that no fit is too quick for the test. */
function stopOnceItAdvances(page: Page) {
  return page.waitForFunction(() => {
    const bar = document.querySelector("body[data-state=running] #status progress[value]");
    if (bar) document.getElementById("stop")?.click();
    return bar !== null;
  });
}

test("a complete fit shows its progress, and once stopped says what it has", async (t) => {
  const page = await openSite(t);
  await choose(page, textFile("many.csv", manyQueues(200)));
  await stopOnceItAdvances(page);
  await settled(page, "done");
  assert.match(await page.innerText("#status"), /Stopped, not finished/);
  assert.match(await page.innerText("#answer h2"), /not yet known/);
  assert.match(await page.innerText("#queues tbody tr:last-child"), /Not examined/);
  assert.match(await page.innerText("#hidden"), /stopped too early/);
  await assertAccessible(page);
  assert.match(await exported(page, "Download HTML report"), /Not examined/);
  await openTab(page, "What if");
  assert.match(await page.innerText("main"), /stopped too early to forecast/);
});

test("a sample can be stopped while its structures are searched", async (t) => {
  const page = await openSite(t);
  await page.getByText("Settings", { exact: true }).click();
  await page.getByLabel("Sampling rate").fill("20%");
  await choose(page, textFile("sample.csv", manyQueues(8)));
  await stopOnceItAdvances(page);
  await settled(page, "done");
  assert.match(await page.innerText("#notes"), /stopped while it was choosing/);
  assert.equal(await page.locator("#answer").count(), 0);
});

test("the module's stop, time limit and signal reach a complete fit", async (t) => {
  const sojourn = await importModule(t);
  const outcomes = await sojourn.evaluate(async ({ Analysis, failureOf, fit }, log) => {
    const analysis = new Analysis(log, { onFitting: () => analysis.stop() });
    const stopped = await analysis.result;
    const refusal = await analysis.predict().catch((error) => failureOf(error).code);
    analysis.close();
    const late = await fit(log, { timeLimit: 0.001 });
    const controller = new AbortController();
    const onFitting = () => controller.abort("enough");
    const aborted = await fit(log, { signal: controller.signal, onFitting }).catch(String);
    return [stopped.stop, stopped.inference, stopped.rough, refusal, late.stop, late.rough, aborted];
  }, manyQueues(200));
  assert.deepEqual(outcomes, ["interrupted", "exact", true, "stopped", "time_limit", true, "enough"]);
});

test("the module's progress rises to 1, with chains or without", async (t) => {
  const sojourn = await importModule(t);
  const runs = await sojourn.evaluate(async ({ fit }, log) => {
    const runs: number[][] = [];
    for (const options of [{}, { sampleRate: 0.9, chains: 1, sweeps: 20 }]) {
      const fractions: number[] = [];
      await fit(log, { ...options, onFitting: (fraction) => fractions.push(fraction) });
      runs.push(fractions);
    }
    return runs;
  }, manyQueues(1));
  for (const fractions of runs) {
    const sorted = [...fractions].sort((a, b) => a - b);
    assert.deepEqual(fractions, sorted);
    assert.ok(fractions.length > 1 && fractions.at(-1) === 1, `${fractions}`);
  }
});
