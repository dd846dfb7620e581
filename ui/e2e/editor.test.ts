// Models with classes, in the editor and in the classroom.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  choose,
  download,
  downloaded,
  openSite,
  openTab,
  settled,
  siteUrl,
} from "./harness";

const EXPORT = "GET /report/{id}/export";

/** Scaling shares to add up may change their last digit. */
const parsed = (text: string) =>
  JSON.parse(text, (_, value) => (typeof value === "number" ? Number(value.toPrecision(12)) : value));

test("a site's fitted model is edited by class, simulated, used for a fit and taken to the classroom", async (t) => {
  const page = await openSite(t, { viewport: { width: 375, height: 800 } });
  await page.getByRole("button", { name: "One endpoint starves the rest" }).click();
  await settled(page, "done");
  await openTab(page, "Export");
  const fitted = await downloaded(page, "Download fitted model");
  const unfold = (name: string, within = "#draft-classes") =>
    page.locator(`${within} summary strong`).getByText(name, { exact: true }).click();

  await t.test("it comes out of the editor as it went in", async () => {
    await openTab(page, "Setup");
    await page.getByRole("button", { name: "Start from the fitted model" }).click();
    await page.waitForSelector("#draft-classes summary");
    assert.deepEqual(parsed(await download(page, "Export the model file")), parsed(fitted.buffer.toString()));
  });

  await t.test("a fit takes a stated order of arrival", async () => {
    await unfold("127.0.0.1:25011", "#draft-queues");
    await page.getByLabel("How it takes the classes").selectOption("In order of arrival");
    await page.getByRole("button", { name: "Analyse the log with this model" }).click();
    await page.getByText("the edited model").first().waitFor({ state: "attached" });
    await settled(page, "done");
    await openTab(page, "Answer");
    assert.equal(await page.locator("#pooled-classes th").first().innerText(), EXPORT);
  });

  await t.test("a class is added, another removed, and the rest are given a priority", async () => {
    await openTab(page, "Setup");
    await unfold("GET /search");
    await page.getByRole("button", { name: "Remove this class" }).click();
    await page.getByRole("button", { name: "Add a class" }).click();
    const added = page.locator("#draft-classes > .draft > details[open]");
    await added.getByLabel("Name").fill("POST /checkout");
    await added.getByLabel("Share of requests").fill("15");
    await unfold("127.0.0.1:25011");
    await added.getByLabel("Mean work in seconds").fill("0.2");
    await page.getByLabel("How it takes the classes").selectOption("By priority");
    await page.getByLabel(`Place of ${EXPORT}`).fill("99");
    await assertAccessible(page);

    const model = parsed(await download(page, "Export the model file"));
    const pool = model.queues.find((queue: { servers?: number }) => queue.servers === 4);
    assert.deepEqual(pool.classes["POST /checkout"], { mean: 0.2 });
    assert.equal(pool.classes["GET /search"], undefined);
    assert.equal(pool.priority.at(-1), EXPORT);
  });

  await t.test("its simulation is fitted with those classes and that priority", async () => {
    await page.getByText("Simulate a log from this model").click();
    await page.getByLabel("Requests per second").fill("28");
    await page.getByRole("button", { name: "Simulate and analyse" }).click();
    await page.locator("#source", { hasText: "simulated.csv" }).waitFor();
    await settled(page, "done");
    await openTab(page, "Answer");
    const names = await page.locator("#pooled-classes th").allInnerTexts();
    assert.ok(names.includes("POST /checkout") && !names.includes("GET /search"), names.join());
    assert.match(await page.innerText("#queues"), /By priority/);
  });

  await t.test("the classroom folds its classes, and says so", async () => {
    await page.goto(`${siteUrl()}classroom.html`);
    await page.waitForSelector("body[data-state=empty]");
    await choose(page, fitted);
    await page.waitForSelector("body[data-state=ready]");
    assert.match(await page.innerText("#folded"), /7 kinds of request/);
    await assertAccessible(page);
  });
});
