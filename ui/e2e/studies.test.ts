import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, downloaded, openSite, settled } from "./harness";

test("a study runs in the page", async (t) => {
  const page = await openSite(t, { viewport: { width: 375, height: 800 } });
  await page.getByRole("link", { name: "Repeat its studies" }).click();
  await page.getByLabel("Study").selectOption("diagnosis");
  await settled(page, "empty");
  await page.getByRole("button", { name: "Run" }).click();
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
