// A visitor's thirty seconds, and the browser's own buttons.

import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, focused, openSite, openTab, REAL_LOG, settled, siteUrl } from "./harness";

test("from the first screen to an answer and a forecast, by keyboard alone", async (t) => {
  const page = await openSite(t);
  const tabTo = async (text: RegExp) => {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press("Tab");
      if (text.test(await page.evaluate(() => document.activeElement?.textContent ?? ""))) return;
    }
    assert.fail(`Tab never reached ${text}`);
  };
  await tabTo(/One slow replica/);
  await page.keyboard.press("Enter");
  await settled(page, "done");
  assert.match(await page.innerText("#status"), /there is a problem, and the findings name it/);
  assert.match(await page.innerText("#findings"), /Slow\s+127\.0\.0\.1:23203/);
  assert.doesNotMatch(await page.innerText("main"), /R-hat|ESS/);

  await tabTo(/What if there were more load/);
  await page.keyboard.press("Enter");
  await page.waitForSelector("#curve polyline");
  assert.equal(await focused(page), "H1");
  assert.match(await page.innerText("#outlook"), /Saturates first\s+127\.0\.0\.1:23203/);

  await t.test("Back and Forward move between the screens, and keep the analysis", async () => {
    const workers = page.workers();
    await page.goBack();
    await page.waitForSelector("#answer");
    await page.goBack();
    await page.getByRole("link", { name: "Return to nginx-replicas.log" }).waitFor();
    await settled(page, "empty");
    await page.goForward();
    await page.goForward();
    await page.waitForSelector("#curve polyline");
    assert.ok(workers.every((worker) => page.workers().includes(worker)));
  });

  await t.test("a reload opens the example again, where it was", async () => {
    const entries = await page.evaluate(() => history.length);
    await page.reload();
    await page.waitForSelector("#curve polyline");
    assert.equal(page.url(), `${siteUrl()}#/example/slow-replica/what-if`);
    assert.equal(await page.evaluate(() => history.length), entries);
  });

  await t.test("a log of one's own leaves no trace in the history, and a reload says so", async () => {
    await choose(page, REAL_LOG);
    await settled(page, "done");
    await openTab(page, "Statistics");
    const kept = await page.evaluate(() => JSON.stringify([location.href, document.title, history.state]));
    assert.doesNotMatch(kept, /haproxy|app1/);
    await page.reload();
    await settled(page, "empty");
    assert.match(await page.innerText("#welcome .notice"), /keeps nothing of your logs/);
    assert.equal(page.url(), siteUrl());
  });
});
