import assert from "node:assert/strict";
import { resolve } from "node:path";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { findBrowser } from "./browsers";
import { filesIn, Host } from "./host";
import { REAL_LOG, SITE } from "./site";

test("Firefox analyses a log, and then samples an example offline", async (t) => {
  const host = await new Host(filesIn(SITE), { "Cache-Control": "no-store" }).start();
  t.after(host.stop);
  // Playwright drives only its own build of Firefox, and Puppeteer a stock one.
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findBrowser(process.env.FIREFOX, "firefox-esr", "firefox"),
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const ended = "body:is([data-state=done], [data-state=error])";
  const shown = () => page.$eval("main", (main) => main.textContent);

  await page.goto(host.url);
  await (await page.$("input[type=file]"))?.uploadFile(resolve(REAL_LOG));
  await page.waitForSelector(ended);
  assert.match(await shown(), /FCFS · 3 servers/);

  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  host.files = () => Promise.reject();
  await page.goto(`${host.url}index.html`);
  await page.waitForSelector("body[data-state=empty]");
  await page.locator("button::-p-text(Sampled trace)").click();
  await page.waitForSelector("#answer, body[data-state=error]");
  await page.evaluate(() => document.getElementById("stop")?.click());
  await page.waitForSelector(ended);
  assert.equal((await page.$$("#queues tbody tr")).length, 11, await shown());
});
