import assert from "node:assert/strict";
import { test } from "node:test";
import { launchFirefox } from "./browsers";
import { filesIn, Host } from "./host";
import { REAL_LOG, SITE } from "./site";

test("Firefox analyses a log, and then samples an example offline", async (t) => {
  const host = await new Host(filesIn(SITE), { "Cache-Control": "no-store" }).start();
  t.after(host.stop);
  const browser = await launchFirefox();
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const ended = "body:is([data-state=done], [data-state=error])";

  await page.goto(host.url);
  await page.locator("input[type=file]").first().setInputFiles(REAL_LOG);
  await page.waitForSelector(ended);
  assert.match(await page.innerText("main"), /FCFS · 3 servers/);

  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  host.files = () => Promise.reject();
  await page.goto(`${host.url}index.html`);
  await page.getByRole("button", { name: "Sampled trace" }).click();
  await page.waitForSelector("#answer, body[data-state=error]");
  await page.evaluate(() => document.getElementById("stop")?.click());
  await page.waitForSelector(ended);
  assert.equal(await page.locator("#queues tbody tr").count(), 11, await page.innerText("main"));
});
