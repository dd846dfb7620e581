// Whatever goes wrong, the page says what, and stays usable.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  choose,
  focused,
  newPage,
  openSite,
  openTab,
  REAL_LOG,
  SAMPLED,
  settled,
  siteUrl,
  textFile,
} from "./harness";

test("a file that cannot be used gets its cause and line", async (t) => {
  const page = await openSite(t);
  const table = textFile("good.csv", "arrival,departure\n0,1\n2,3\n");
  const cases = [
    {
      files: [textFile("bad.csv", "arrival,departure\n0,1\n2,soon\n")],
      message: /bad\.csv, line 3\s+.*soon/,
    },
    { files: [textFile("empty.log", "")], message: /empty\.log\s+.*empty/ },
    {
      files: [textFile("letter.txt", "Dear reader,\nthis is no log.\n")],
      message: /letter\.txt, line 1\s+.*format/,
    },
    {
      files: [table, textFile("m.json", '{"version": 1,\n"queues": [\n{"name": }]}')],
      message: /m\.json, line 3/,
    },
  ];
  for (const { files, message } of cases) {
    await choose(page, files);
    await settled(page, "error");
    assert.match(await page.getByRole("alert").innerText(), message);
  }
  await choose(page, REAL_LOG);
  await settled(page, "done");
});

test("a worker that dies gives a message and a way to retry", async (t) => {
  const page = await openSite(t);
  const worker = page.workers().at(-1);
  assert.ok(worker);
  await worker.evaluate(() => {
    self.onmessage = () => {
      throw new Error("out of order");
    };
  });
  await choose(page, SAMPLED);
  await settled(page, "error");
  assert.match(await page.getByRole("alert").innerText(), /a worker died.*out of order/);
  await page.getByRole("button", { name: "Try again" }).click();
  await page.waitForSelector("#answer");
});

test("a worker that dies after the result leaves it standing, with a way to retry", async (t) => {
  const page = await openSite(t);
  await choose(page, REAL_LOG);
  await settled(page, "done");
  await page.workers()[0]?.evaluate(() => reportError(new Error("out of order")));
  await openTab(page, "What if");
  await page.getByLabel("Load", { exact: true }).fill("0.5");
  assert.match(await page.innerText("#trouble"), /a worker died.*out of order/);
  await page.getByRole("button", { name: "Try again" }).click();
  await settled(page, "done");
  assert.equal(await page.locator("#trouble").count(), 0);
});

for (const [file, message] of [
  ["sojourn.wasm", /sojourn\.wasm did not load/],
  ["sojourn-worker.js", /a worker died: its script did not load/],
] as const) {
  test(`a missing ${file} gives a message`, async (t) => {
    const page = await newPage(t);
    await page.context().route(`**/${file}`, (route) => route.fulfill({ status: 404 }));
    await page.goto(siteUrl());
    await settled(page, "error");
    assert.match(await page.getByRole("alert").innerText(), message);
  });
}

test("markup in a file stays text", async (t) => {
  const page = await openSite(t);
  const name = "<i id=markup>db</i>";
  const jobs = Array.from({ length: 50 }, (_, i) => `${name}${i},${name},${i},${i + 0.1 + (i % 7) / 10}`);
  await choose(page, textFile(`${name}.csv`, ["task,queue,arrival,departure", ...jobs].join("\n")));
  await settled(page, "done");
  await page.hover("[data-chart=tier] .u-over");
  await page.getByLabel("Any request, by id").fill(`${name}3`);
  await page.keyboard.press("Enter");
  await page.waitForSelector("#found .waterfall");
  const sections = "#source #summary #breakdown #timeline #queues #request-0 #found #checks #posteriors";
  for (const section of sections.split(" ")) {
    if (section === "#checks") await openTab(page, "Statistics");
    assert.ok((await page.innerText(section)).includes(name), section);
  }
  assert.equal(await page.locator("#markup").count(), 0);
});

test("a failure opens the form of its option, and leads to its control", async (t) => {
  const page = await openSite(t);
  await choose(page, REAL_LOG);
  await settled(page, "done");
  await openTab(page, "Setup");
  await page.getByLabel("What you know").fill("nobody.servers=2");
  await page.keyboard.press("Enter");
  await settled(page, "error");
  // The engine's words name no flag here.
  await page.getByRole("alert").getByRole("button", { name: "What you know" }).click();
  assert.equal(await focused(page), await page.getByLabel("What you know").getAttribute("id"));
});
