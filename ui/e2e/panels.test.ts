// The diagram, the search for hidden bottlenecks and the forecast, on the example that has one.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import type { Forecast } from "sojourn";
import { download, focused, openSite, openTab, settled, textFile } from "./harness";

const SHARERS = "127.0.0.1:23302 and 127.0.0.1:23304";

const answered = (page: Page) =>
  page.waitForSelector("#forecast:is([data-stage=rough], [data-stage=refined])");

async function forecast(page: Page): Promise<Forecast> {
  await answered(page);
  return JSON.parse(await download(page, "Download forecast JSON"));
}

test("a log with a hidden bottleneck is drawn, searched and forecast", async (t) => {
  const page = await openSite(t, { viewport: { width: 375, height: 800 } });
  await page.getByRole("button", { name: "A hidden bottleneck" }).click();
  await settled(page, "done");
  const load = page.getByLabel("Load", { exact: true });

  await t.test("the search runs unasked, and its pair leads the findings and is drawn", async () => {
    await page.waitForSelector("#search-answer .verdict");
    assert.ok((await page.innerText("#findings li")).includes(SHARERS));
    assert.equal(await page.locator("#diagram .sharing").count(), 2);
    assert.equal(await page.locator("#diagram .box.hidden").count(), 1);
  });

  await t.test("a tier folds by keyboard, and the diagram's text keeps its size on a phone", async () => {
    const scale = await page.locator("#diagram").evaluate((svg: SVGSVGElement) => svg.getScreenCTM()?.a ?? 0);
    assert.ok(Math.abs(scale - 1) < 0.02, `scaled by ${scale}`);
    assert.equal(await page.locator("#diagram .queue").count(), 5);
    await page.locator("#network-tier-0").press("Enter");
    assert.equal(await page.locator("#diagram .queue").count(), 0);
    assert.equal(await focused(page), "network-tier-0");
  });

  await t.test("a group that names no queue is refused, and the search's answer stays", async () => {
    await page.getByText("Test a group that you suspect").click();
    await page.getByLabel("Group to test").fill("nobody, nothing");
    await page.keyboard.press("Enter");
    assert.match(await page.locator("#test-answer").getByRole("alert").innerText(), /nobody/);
    assert.ok((await page.innerText("#search-answer .verdict")).includes(SHARERS));
  });

  await t.test("too much load is unstable, and neither the focus nor the controls move", async () => {
    await openTab(page, "What if");
    const top = () =>
      load.evaluate(
        (input) =>
          input.getBoundingClientRect().top - (input.closest("section")?.getBoundingClientRect().top ?? 0),
      );
    const recorded = await forecast(page);
    const before = await top();
    await page.getByLabel("Load slider").press("End");
    await answered(page);
    assert.equal(await focused(page), "load-slider");
    assert.equal(await load.inputValue(), "10");
    assert.match(await page.innerText("#outlook"), /p95\s+unstable/);
    assert.equal(await top(), before);
    assert.ok(Math.abs((await forecast(page)).rate / recorded.rate - 10) < 1e-6);
  });

  await t.test("typing survives the answers, and a stepper adds a replica", async () => {
    await load.clear();
    await load.pressSequentially("0.75", { delay: 60 });
    await page.getByRole("button", { name: /^Replicas at .*one more/ }).click();
    assert.equal((await forecast(page)).queues.length, 6);
    assert.equal(await load.inputValue(), "0.75");
    await page.waitForSelector("#curve:not(.outdated) polyline");
  });

  await t.test("a sizing's additions can be applied", async () => {
    await page.getByLabel("Metric of the target").selectOption("mean");
    await page.getByLabel("Target", { exact: true }).fill("480 ms");
    await page.keyboard.press("Enter");
    const apply = page.getByRole("button", { name: "Add them to the forecast" });
    await apply.waitFor();
    const servers = ({ queues }: Forecast) => queues.reduce((sum, queue) => sum + (queue.servers ?? 0), 0);
    const sized = await forecast(page);
    await apply.click();
    assert.equal(await focused(page), "forecast-title");
    assert.equal(servers(await forecast(page)), servers(sized) + (sized.sizing?.added ?? 0));
    await page.getByLabel("Target", { exact: true }).clear();
  });

  await t.test("a bad schedule is named and costs nothing, and a good one is charted", async () => {
    await page
      .locator("#more-what-if")
      .evaluate((details: HTMLDetailsElement) => details.setAttribute("open", ""));
    await page.setInputFiles("#schedule", textFile("bad.csv", "start,requests\n0,10\n10,many\n"));
    assert.match(await page.locator("#forecast").getByRole("alert").innerText(), /bad\.csv, line 3/);
    await settled(page, "done");
    await page.setInputFiles("#schedule", textFile("day.csv", "start,requests\n0,30\n10,60\n20,40\n"));
    await page.waitForSelector("#bins polyline");
    assert.deepEqual(
      (await forecast(page)).bins?.map((bin) => bin.requests),
      [30, 60, 40],
    );
  });
});
