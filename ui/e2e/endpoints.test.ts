// The table by endpoint, its colours and the blame, on the example of a site.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, exported, focused, openSite, openTab, rows, settled } from "./harness";

const EXPORT = /\/report\/.*\/export/;
const ITEMS = /\/api\/items\//;

test("the endpoint that starves the rest is named, and can be followed to single requests", async (t) => {
  const page = await openSite(t, { viewport: { width: 375, height: 800 } });
  await page.getByRole("button", { name: "One endpoint starves the rest" }).click();
  await settled(page, "done");
  const leader = page.locator("#pooled-classes th").first();

  await t.test("the finding leads to the first row, and static files are no pool", async () => {
    assert.match(await leader.innerText(), EXPORT);
    await page.locator("#findings").getByRole("button", { name: "Show in the table" }).first().click();
    assert.match(await page.innerText("#classes tr:focus th"), EXPORT);
    assert.match(await page.innerText("#direct-classes"), /static files/);
    assert.equal(await page.locator("#diagram .queue").count(), 1);
    assert.deepEqual(await page.locator("#findings .tag").allInnerTexts(), ["Heavy", "Overloaded"]);
  });

  await t.test("the table sorts by keyboard, both ways", async () => {
    await page.locator("#sort-count").press("Enter");
    assert.match(await leader.innerText(), ITEMS);
    assert.equal(await page.innerText("[aria-sort=descending]"), "Count");
    await page.keyboard.press("Space");
    assert.doesNotMatch(await leader.innerText(), ITEMS);
    assert.equal(await page.innerText("[aria-sort=ascending]"), "Count");
    assert.equal(await focused(page), "sort-count");
  });

  await t.test("the chart of work is mostly in the colour that the table gives to exports", async () => {
    await page.getByRole("button", { name: "By endpoint" }).click();
    const coloursOf = (keys: Element[]) =>
      keys.map((key) => getComputedStyle(key, "::before").backgroundColor);
    const swatches = await page.locator("#classes .key").evaluateAll(coloursOf);
    const [swatch] = await page.locator("#classes .key", { hasText: EXPORT }).evaluateAll(coloursOf);
    const byArea = await page.locator("#chart-classes-0 canvas").evaluate((canvas: HTMLCanvasElement) => {
      const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      const counts = new Map<string, number>();
      for (let i = 0; i < pixels.length; i += 4) {
        const colour = `rgb(${pixels[i]}, ${pixels[i + 1]}, ${pixels[i + 2]})`;
        if (pixels[i + 3] === 255) counts.set(colour, (counts.get(colour) ?? 0) + 1);
      }
      return [...counts].sort((a, b) => b[1] - a[1]).map(([colour]) => colour);
    });
    // The grid has more pixels than any endpoint.
    const commonest = byArea.find((colour) => swatches.includes(colour));
    assert.ok(commonest);
    assert.equal(commonest, swatch);
  });

  await t.test("a slow request opens the one that it waited behind", async () => {
    for (const request of await page.locator("#slowest > .requests summary").all()) await request.click();
    const blame = page.locator(".request .behind li").first();
    assert.match(await blame.innerText(), EXPORT);
    const id = await blame.getByRole("button").innerText();
    await blame.getByRole("button").click();
    const found = await page.innerText("#found .waterfall > p");
    assert.ok(found.startsWith(`Request ${id} (`), found);
    assert.match(found, EXPORT);
    await assertAccessible(page);
  });

  await t.test("the CSV has every request", async () => {
    const table = rows(await exported(page, "Download per-endpoint CSV"));
    assert.equal(
      table.reduce((sum, row) => sum + Number(row.requests), 0),
      7415,
    );
  });

  await t.test("exports on servers of their own spare the other endpoints, in the report too", async () => {
    await openTab(page, "What if");
    assert.match(await page.locator("#chosen-class option:checked").innerText(), EXPORT);
    assert.equal(await page.getByLabel("Servers each at static").count(), 0);
    const more = page.getByRole("button", { name: /^Own servers for .*one more/ });
    for (let servers = 0; servers < 4; servers++) await more.click();
    await page.getByLabel("One endpoint").selectOption({ label: "GET /search" });
    await page.getByLabel("Traffic for GET /search").selectOption("2");
    assert.equal(
      await page.getByLabel("Own servers for GET /report/{id}/export", { exact: true }).inputValue(),
      "4",
    );
    await page.waitForSelector("#forecast:is([data-stage=rough], [data-stage=refined])");
    const items = await page.locator("#class-forecasts tr", { hasText: ITEMS }).innerText();
    assert.match(items, /\s3\d\.\d\sms[^w]*was\s35\d\sms/);
    await assertAccessible(page);
    const report = await exported(page, "Download HTML report");
    assert.match(report, /class:GET \/report\/\{id\}\/export\.pool=4/);
    assert.match(report, /id="class-forecasts"/);
  });

  await t.test("against an earlier log, the mix is the cause, and exports lead it", async () => {
    await openTab(page, "Before and after");
    await page.setInputFiles("#earlier-log", "testdata/recordings/site-base/access.log.gz");
    assert.match(await page.innerText("#difference h2"), /heavier mix of requests, led by GET \/report/);
    assert.match(await page.innerText("#class-differences tbody th"), EXPORT);
    assert.match(await page.innerText("#difference .bridge"), /Mix of requests\s+(Added\s+)?\+\d{3}\sms/);
    await assertAccessible(page);
  });
});
