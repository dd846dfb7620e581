// An engineer with a private log: narrowing it, stating facts, comparing, and taking it away.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import {
  assertAccessible,
  choose,
  download,
  downloaded,
  EXAMPLES,
  focused,
  newPage,
  openSite,
  openTab,
  settled,
  textFile,
} from "./harness";

const SECRETS = /203\.0\.113\.9|zelda|SecretAgent|token=/;
const SERVER = "127.0.0.1:23203";

/** The nginx example with a client, a user, a query and a header that must not get out, and a line that cannot be read. */
const LINES = readFileSync(`${EXAMPLES}/nginx-replicas.log`, "utf8")
  .trim()
  .split("\n")
  .map((line) =>
    line
      .replace(/^\S+/, "203.0.113.9")
      .replace(/"GET \S+/, '"GET /users/zelda?token=1')
      .replace(/"[^"]*" rt=/, '"SecretAgent" rt='),
  )
  .toSpliced(500, 0, '203.0.113.9 - - "GET /users/zelda?token=2" SecretAgent');

const EXPORTS = [
  "HTML report",
  "Save the analysis",
  "per-request CSV",
  "draws CSV",
  "result JSON",
  "fitted model",
  "trace table",
];

async function everyExport(page: Page): Promise<string[]> {
  const texts = [];
  for (const name of EXPORTS) {
    const { buffer } = await downloaded(page, name);
    texts.push((buffer[0] === 0x1f ? gunzipSync(buffer) : buffer).toString());
  }
  return texts;
}

test("from a private log to a report", async (t) => {
  assert.equal(LINES[0]?.match(new RegExp(SECRETS, "g"))?.length, 4);
  const page = await openSite(t);
  await choose(page, textFile("incident.log", LINES.slice(0, 2400).join("\n")));
  await settled(page, "done");
  const whole = await page.textContent("#source");

  await t.test("a drag over the timeline refits that window, and Back undoes it", async () => {
    const plot = page.locator("[data-chart=tier] .u-over");
    const { width = 0 } = (await plot.boundingBox()) ?? {};
    const drag = async () => {
      await plot.dragTo(plot, {
        sourcePosition: { x: width / 2, y: 20 },
        targetPosition: { x: width - 2, y: 20 },
      });
      await settled(page, "done");
      return Number(/starts (\d+)\ss into/.exec(await page.innerText("#source"))?.[1]);
    };
    const [half, lastQuarter] = [await drag(), await drag()];
    assert.ok(half > 100 && Math.abs(lastQuarter / half - 1.5) < 0.05, `${half} and ${lastQuarter}`);
    await page.evaluate(() => history.go(-2));
    await page.waitForFunction((text) => document.getElementById("source")?.textContent === text, whole);
    await settled(page, "done");
  });

  await t.test("a queue opens from the diagram, and takes what is known of it", async () => {
    await page.getByRole("button", { name: SERVER }).press("Enter");
    assert.equal(await focused(page), "queue-detail-title");
    assert.match(await page.innerText("#queue-detail"), /FCFS · 1 server.*Slow/s);
    await page.getByLabel("How its work varies").selectOption("gamma");
    await page.getByLabel("This is true of").selectOption("");
    await page.getByRole("button", { name: "Analyse with this" }).click();
    await settled(page, "done");
    assert.deepEqual(
      await page
        .locator("#queues tr:has-text('gamma') th")
        .evaluateAll((cells) => cells.map((cell) => cell.firstChild?.textContent)),
      [SERVER],
    );
  });

  await t.test("a chart is saved as an image, in the page's colours", async () => {
    const { buffer } = await downloaded(
      page,
      page.locator("#timeline").getByRole("button", { name: "Save image" }),
    );
    const counts = await page.evaluate(
      async (bytes) => {
        const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
        context?.drawImage(image, 0, 0);
        const pixels = new Uint32Array(
          context?.getImageData(0, 0, image.width, image.height).data.buffer ?? new ArrayBuffer(0),
        );
        const [waiting, working, ink] = [0xff2094ee, 0xffc77924, 0xff271f1a];
        return [waiting, working, ink].map((colour) => pixels.filter((pixel) => pixel === colour).length);
      },
      [...buffer],
    );
    assert.ok(Math.min(...counts) > 1000, `pixels of waiting, working and text: ${counts}`);
  });

  await t.test("a later log is slower because of load", async () => {
    await openTab(page, "Before and after");
    await page.setInputFiles("#later-log", textFile("later.log", LINES.slice(2400).join("\n")));
    assert.match(await page.innerText("#difference"), /because of more load.*After: later\.log/s);
  });

  await t.test("a saved analysis opens with its facts and its forecast", async () => {
    await openTab(page, "What if");
    await page.getByLabel("Load", { exact: true }).fill("0.8");
    await openTab(page, "Export");
    const [result, saved] = [
      await download(page, "result JSON"),
      await downloaded(page, "Save the analysis"),
    ];

    const later = await openSite(t);
    await choose(later, saved);
    await settled(later, "done");
    await openTab(later, "What if");
    assert.equal(await later.getByLabel("Load", { exact: true }).inputValue(), "0.8");
    await openTab(later, "Export");
    assert.deepEqual(JSON.parse(await download(later, "result JSON")), JSON.parse(result));
  });

  await t.test(
    "no export holds a query, a client or a header, and with aliases none holds a name",
    async () => {
      for (const text of await everyExport(page)) {
        assert.doesNotMatch(text, SECRETS);
        assert.ok(text.includes(SERVER), text.slice(0, 200));
      }
      await page.getByLabel("Replace server names").check();
      for (const text of await everyExport(page)) {
        assert.doesNotMatch(text, /127\.0\.0\.1|incident|later\.log|\/users/);
        assert.ok(text.includes("server-A3"), text.slice(0, 200));
      }
    },
  );

  await t.test("the report stands alone, and fits a phone", async () => {
    const report = await newPage(t, { viewport: { width: 375, height: 800 } });
    report.on("request", (request) => assert.fail(request.url()));
    await report.setContent(await download(page, "HTML report"));
    assert.match(
      await report.innerText("main"),
      /of that was waiting.*Through the log.*0\.8 times the recorded traffic/s,
    );
    await assertAccessible(report);
  });
});

test("a network of fifty queues is built from a file, changed, simulated and read", async (t) => {
  const page = await openSite(t);
  const tier = (name: string, size: number) => Array.from({ length: size }, (_, i) => `${name}${i + 1}`);
  const [web, app] = [tier("web", 30), tier("app", 19)];
  const model = {
    queues: [...web, ...app].map((name) => ({ name, tier: name.slice(0, 3), discipline: "fcfs", mean: 1 })),
    routes: Object.fromEntries([
      ["start", web],
      ...web.map((name) => [name, app]),
      ...app.map((name) => [name, ["end"]]),
    ]),
  };
  await page.getByText("Model editor").click();
  await page.setInputFiles("#import-model", textFile("big.json", JSON.stringify(model)));
  await page.waitForSelector("#draft-49-queue");
  await page.getByRole("button", { name: "Add a queue" }).click();
  await page.getByLabel("Name", { exact: true }).fill("db");
  await page.locator("#draft-31-queue summary").click();
  await page.getByLabel("Target of route 1 from app1").selectOption("db");
  assert.deepEqual(JSON.parse(await download(page, "Export the model file")).routes.app1, { db: 1 });

  await page.getByText("Simulate a log from this model").click();
  await page.getByRole("button", { name: "Simulate and analyse" }).click();
  await page.waitForSelector("#answer");
  assert.match(await page.innerText("#source"), /3,000 requests · 50 queues/);
  assert.deepEqual((await page.locator("#diagram .name").allTextContents()).sort(), [
    "app ×19 ▸",
    "db",
    "web ×30 ▸",
  ]);
});
