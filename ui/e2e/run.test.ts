// The life of an analysis: starting, streaming, stopping and being replaced.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import {
  choose,
  exported,
  newPage,
  openSite,
  openTab,
  REAL_LOG,
  releaseUrl,
  rows,
  SAMPLED,
  settled,
  siteUrl,
  textFile,
} from "./harness";

const POOL_OF_THREE = /FCFS · 3 servers/;

function whenDrawing(page: Page) {
  return page.waitForSelector("body[data-state=running] #answer");
}

test("the first screen needs no script, and a file chosen on it is not lost", async (t) => {
  const page = await newPage(t);
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route(/\.(js|wasm)$/, (route) => released.then(() => route.continue()));
  await page.goto(siteUrl(), { waitUntil: "commit" });
  await page.getByText("Your files never leave the browser").waitFor();
  await choose(page, REAL_LOG);
  assert.equal(await page.getAttribute("body", "data-state"), "loading");
  release();
  await settled(page, "done");
  assert.match(await page.innerText("#queues"), POOL_OF_THREE);
});

test("the page and its workers share one download of the binary", async (t) => {
  const page = await newPage(t);
  const binaries: string[] = [];
  page.context().on("request", (request) => {
    if (request.url().endsWith(".wasm")) binaries.push(request.url());
  });
  await page.goto(siteUrl());
  await settled(page, "empty");
  assert.deepEqual(binaries, [releaseUrl("sojourn.wasm")]);
});

test("a log dropped anywhere on the page is analysed", async (t) => {
  const page = await openSite(t);
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "dropped.log"));
      return transfer;
    },
    readFileSync(REAL_LOG, "utf8"),
  );
  await page.dispatchEvent("footer", "drop", { dataTransfer });
  await settled(page, "done");
  assert.match(await page.innerText("#queues"), POOL_OF_THREE);
});

test("the real-log examples run in one click", async (t) => {
  const page = await openSite(t);
  for (const [example, queues] of [
    ["nginx log", 4],
    ["HAProxy log", 1],
    ["OTel traces", 5],
  ] as const) {
    await page
      .getByRole("button", { name: `Real ${example}` })
      .first()
      .click();
    await settled(page, "done");
    assert.equal(await page.locator("#queues tbody tr").count(), queues);
    await page.getByRole("button", { name: "Sojourn" }).click();
    await settled(page, "empty");
  }
});

test("every kind of chart changes while the chains run, and Stop keeps the draws", async (t) => {
  const page = await openSite(t, { viewport: { width: 1200, height: 2600 } });
  await page.getByRole("button", { name: "Sampled trace" }).click();
  // Watched and stopped from inside the page, so that no run is too quick for the test.
  const pictures = await page.evaluate(async () => {
    const seen = ["tier", "posterior", "trace"].map((kind) => ({ kind, pictures: new Set<string>() }));
    while (/reading|running/.test(document.body.dataset.state ?? "")) {
      for (const { kind, pictures } of seen) {
        const canvas = document.querySelector<HTMLCanvasElement>(`[data-chart=${kind}] canvas`);
        if (canvas) pictures.add(canvas.toDataURL());
      }
      if ((seen[0]?.pictures.size ?? 0) > 1) document.getElementById("tab-statistics")?.click();
      if (seen.every(({ pictures }) => pictures.size > 1)) {
        document.getElementById("stop")?.click();
        break;
      }
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    return seen.map(({ pictures }) => pictures.size);
  });
  assert.ok(Math.min(...pictures) > 1, `pictures seen before the end: ${pictures}`);

  await settled(page, "done");
  assert.match(await page.innerText("#status"), /Stopped, not converged/);
  await openTab(page, "Answer");
  assert.equal(await page.locator("#queues tbody tr").count(), 11);
  const draws = rows(await exported(page, "Download draws CSV"));
  assert.equal(new Set(draws.map((draw) => draw.chain)).size, 4);
  assert.ok(draws.every((draw) => Number(draw.db) > 0));
});

test("a second file replaces the first in mid-run", async (t) => {
  const page = await openSite(t);
  await choose(page, SAMPLED);
  await whenDrawing(page);
  const firstWorkers = page.workers();
  await choose(page, REAL_LOG);
  await settled(page, "done");
  const text = await page.innerText("main");
  assert.match(text, POOL_OF_THREE);
  assert.doesNotMatch(text, /web1|web-model/);
  assert.equal(firstWorkers.length, 5);
  await Promise.all(
    firstWorkers.map((worker) => page.workers().includes(worker) && worker.waitForEvent("close")),
  );
});

test("typing survives the stream of updates, and the time limit ends a run", async (t) => {
  const page = await openSite(t);
  await choose(page, SAMPLED);
  await whenDrawing(page);
  await openTab(page, "Setup");
  const limit = page.getByLabel("Time limit");
  await limit.pressSequentially("0.001", { delay: 150 });
  assert.equal(await limit.inputValue(), "0.001");
  await page.keyboard.press("Enter");
  await settled(page, "done");
  assert.match(await page.innerText("#status"), /Not converged within the time limit/);
});

test("stated facts and a model file added afterwards refit the log", async (t) => {
  const page = await openSite(t);
  await choose(page, REAL_LOG);
  await settled(page, "done");
  const model = { version: 1, queues: [{ name: "app/app1", discipline: "ps" }] };
  await choose(page, textFile("model.json", JSON.stringify(model)));
  await settled(page, "done");
  assert.match(await page.innerText("#queues"), /PS · 1 server/);

  await openTab(page, "Setup");
  await page.getByLabel("What you know").fill("app/app1.servers=2");
  await page.getByRole("button", { name: "Analyse again" }).click();
  await settled(page, "done");
  assert.match(await page.innerText("#queues"), /PS · 2 servers/);
});
