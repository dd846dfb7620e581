import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import { assertAccessible, downloaded, long, openSite, settled } from "./harness";

async function startStudy(t: TestContext) {
  const page = await openSite(t, { viewport: { width: 375, height: 800 } });
  await page.getByRole("link", { name: "Repeat its studies" }).click();
  await page.getByLabel("Study").selectOption("diagnosis");
  await settled(page, "empty");
  await page.getByRole("button", { name: "Run" }).click();
  return page;
}

test("a study makes progress in the page, and can be stopped", async (t) => {
  const page = await startStudy(t);
  await page.waitForSelector("progress[value]:not([value='0']), body[data-state=error]");
  assert.equal(await page.innerText("#problem"), "");
  await page.getByRole("button", { name: "Stop" }).click();
  await settled(page, "empty");
  await assertAccessible(page);
});

test("a study runs to its end in the page", long, async (t) => {
  const page = await startStudy(t);
  await settled(page, "done");
  assert.match(await page.innerText("#study"), /Network of queues/);
  assert.ok(
    await page
      .locator("#study img")
      .evaluate((image: HTMLImageElement) => image.decode().then(() => image.naturalWidth)),
  );
  const { buffer } = await downloaded(page, page.getByRole("link", { name: "Download JSON" }));
  assert.equal(JSON.parse(buffer.toString()).study, "diagnosis");
  await assertAccessible(page);
});
