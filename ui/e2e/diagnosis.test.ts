// The diagnosis of the examples, as a user reads and explores it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import type { Result } from "sojourn";
import { choose, EXAMPLES, exported, openSite, openTab, settled, textFile } from "./harness";

const TRACES = `${EXAMPLES}/otel-three-tier.jsonl`;

async function lookUp(page: Page, id: string): Promise<void> {
  await page.getByLabel("Any request, by id").fill(id);
  await page.keyboard.press("Enter");
}

/** Every fiftieth request of the pool, which is too few to settle the pool's size. */
function sampleOfPool() {
  const lines = readFileSync(`${EXAMPLES}/haproxy-pool.log`, "utf8").split("\n");
  return textFile("sample.log", lines.filter((_, i) => i % 50 === 0).join("\n"));
}

test("the three-tier example is diagnosed, down to single requests", async (t) => {
  const page = await openSite(t);
  await choose(page, TRACES);
  await settled(page, "done");
  const result: Result = JSON.parse(await exported(page, "Download result JSON"));

  await t.test("the findings and the summary are the engine's", async () => {
    assert.match(await page.innerText("#findings"), /^Overloaded\s+db-1/);
    assert.deepEqual(await page.locator("#summary p").allTextContents(), result.summary);
  });

  await t.test("all requests and the slowest are broken down by tier", async () => {
    const tiers = ["gateway", "app", "db"];
    assert.deepEqual(await page.locator("#breakdown tbody th").allInnerTexts(), [...tiers, ...tiers]);
  });

  await t.test("a slow request opens as a waterfall, each step after the last", async () => {
    await page.locator("#request-0 summary").press("Enter");
    await page.waitForSelector("#request-0 .waterfall");
    const queues = result.slowest[0]?.steps.map((step) => step.queue);
    assert.deepEqual(await page.locator("#request-0 tbody th").allInnerTexts(), queues);
    const [app, db] = await Promise.all([
      page.locator("#request-0 .step .working").nth(1).boundingBox(),
      page.locator("#request-0 .step .waiting").nth(2).boundingBox(),
    ]);
    assert.ok(app && db && app.width > 10 && Math.abs(app.x + app.width - db.x) < 3);
  });

  await t.test("any request is found by its id, and what is open stays open", async () => {
    await lookUp(page, "nobody");
    const refusal = await page.locator("#lookup").getByRole("alert").innerText();
    const [, first = ""] = /has the id "nobody"; the first has "(\w+)"/.exec(refusal) ?? assert.fail(refusal);
    await lookUp(page, first);
    assert.match(
      await page.innerText("#found .waterfall"),
      new RegExp(`^Request ${first} \\(GET /api/items/.id., ok\\) entered 0\\ss`),
    );
    assert.equal(await page.locator("#lookup .problem").count(), 0);
    assert.equal(await page.evaluate(() => document.activeElement?.id), "request-id");
    assert.ok(await page.isVisible("#request-0 .waterfall"));
  });

  await t.test("the model check draws every percentile of every queue", async () => {
    await openTab(page, "Statistics");
    await page.locator("#more-checks > summary").click();
    assert.equal(await page.locator("#checks").getByRole("img").count(), 2 * result.queues.length);
    const dots = page.getByRole("img", { name: "Time at the queue at db-1" }).locator("circle");
    const heights = await dots.evaluateAll((all) => all.map((dot) => dot.getBoundingClientRect().y));
    assert.equal(new Set(heights).size, result.checks[0]?.percentiles.length);
    assert.deepEqual(
      heights,
      heights.toSorted((a, b) => b - a),
    );
  });
});

test("a log in whole seconds says what was inferred, and shows no chains", async (t) => {
  const page = await openSite(t);
  const line = (i: number) => {
    const time = new Date(1_797_000_000_000 + 700 * i).toISOString().slice(11, 19);
    return `10.0.0.1 - - [11/Dec/2026:${time} +0000] "GET / HTTP/1.1" 200 5 "-" "-" rt=0.${100 + ((37 * i) % 800)}\n`;
  };
  await choose(page, textFile("access.log", Array.from({ length: 200 }, (_, i) => line(i)).join("")));
  await settled(page, "done");
  assert.match(await page.innerText("#status"), /^Done.*inferred/);
  await openTab(page, "Statistics");
  assert.equal(await page.locator("[data-chart=posterior]").count(), 1);
  assert.equal(await page.locator("[data-chart=trace]").count(), 0);
});

test("a sample asks its question once, keeps its candidates open while it runs, and takes the answer", async (t) => {
  const page = await openSite(t);
  await page.getByText("Settings", { exact: true }).click();
  await page.getByLabel("Sampling rate").fill("2%");
  await page.getByText("Settings", { exact: true }).click();
  await choose(page, sampleOfPool());

  const candidates = page.locator("#candidates-0 summary");
  await candidates.press("Enter");
  const before = await page.textContent("#status");
  await page.waitForFunction((text) => document.getElementById("status")?.textContent !== text, before);
  assert.match(await page.innerText("#candidates-0 ul"), /\d%: /);
  assert.ok(await candidates.evaluate((summary) => summary === document.activeElement));

  await page.evaluate(() => document.getElementById("stop")?.click());
  await settled(page, "done");
  const text = await page.innerText("main");
  assert.equal(text.match(/The data allow/g)?.length, 1, text);
  assert.doesNotMatch(text, /--set/);

  const suggestion = page.locator("#questions .suggestion").first();
  const suggested = await suggestion.innerText();
  await suggestion.click();
  const facts = page.getByLabel("What you know");
  const more = ", app.servers=3, app.discipline=fcfs";
  await page.keyboard.type(more);
  assert.equal(await facts.inputValue(), suggested + more);
  await page.keyboard.press("Enter");
  await page.waitForSelector("#queues, #failure");
  assert.match(await page.innerText("main"), /FCFS · 3 servers/);
  assert.equal(await page.locator("#questions").count(), 0);
});
