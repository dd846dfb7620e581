// The user corrects how a file is read, without choosing it again.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { choose, focused, openSite, openTab, REAL_LOG, SAMPLED, settled, textFile } from "./harness";

/** Sixty requests, a second apart. */
function lines(line: (index: number) => string): string {
  return Array.from({ length: 60 }, (_, i) => `${line(i)}\n`).join("");
}

const ODD_TABLE = `wer,wann,wielang\n${lines((i) => `s${i % 2},${1_797_000_000 + i},250`)}`;

function control(page: Page, label: string) {
  return page.getByLabel(label, { exact: true });
}

async function readAgain(page: Page, want: "done" | "error"): Promise<void> {
  await page.getByRole("button", { name: "Read again" }).click();
  await settled(page, want);
}

test("unknown columns and their unit are settled by keyboard, for that file only", async (t) => {
  const page = await openSite(t);
  await choose(page, textFile("odd.csv", ODD_TABLE));
  await settled(page, "error");
  assert.doesNotMatch(await page.innerText("#failure"), /--|NAME/);
  await page.getByRole("button", { name: "Column roles" }).first().press("Enter");
  for (const role of ["queue", "arrival", "duration"]) {
    await page.keyboard.press("Tab");
    await page.keyboard.type(role);
  }
  await readAgain(page, "error");
  assert.equal(await control(page, "Role of wielang").inputValue(), "duration");

  await page.getByRole("button", { name: "Unit" }).press("Enter");
  await page.keyboard.type("Milli");
  await readAgain(page, "done");
  assert.match(await page.innerText("#answer"), /took 250\sms/);
  assert.equal(await page.locator("#queues tbody tr").count(), 2);
  assert.equal(await focused(page), "H1");

  await choose(page, textFile("next.csv", ODD_TABLE));
  await settled(page, "error");
  assert.equal(await control(page, "Role of wann").inputValue(), "");
  assert.equal(await control(page, "Unit").inputValue(), "");
});

test("a file taken for the wrong format is read again as a table", async (t) => {
  const page = await openSite(t);
  const header = "timeStamp,elapsed,label,responseCode,threadName,success,backend_ms";
  await choose(
    page,
    textFile(
      "run.csv",
      `${header}\n${lines((i) => `${1_797_000_000_000 + 1000 * i},400,a,200,t 1-1,true,150`)}`,
    ),
  );
  await settled(page, "done");
  await openTab(page, "Setup");
  assert.match(await page.innerText(".account"), /Read as\s+jmeter/);

  await control(page, "Format").selectOption("table");
  await control(page, "Role of timeStamp").selectOption("arrival");
  await control(page, "Role of backend_ms").selectOption("duration");
  await readAgain(page, "done");
  assert.match(await page.innerText("#answer"), /took 150\sms/);
  await openTab(page, "Setup");
  assert.match(await page.innerText(".account"), /Read as\s+table/);

  await page.getByRole("button", { name: "Undo corrections" }).click();
  await settled(page, "done");
  assert.match(await page.innerText("#answer"), /took 400\sms/);
});

test("a role that is cleared is not detected again", async (t) => {
  const page = await openSite(t);
  await choose(
    page,
    textFile("two.csv", `queue,arrival,departure\n${lines((i) => `s${i % 2},${i},${i}.25`)}`),
  );
  await settled(page, "done");
  assert.equal(await page.locator("#queues tbody tr").count(), 2);
  await openTab(page, "Setup");
  await control(page, "Role of queue").selectOption("");
  await readAgain(page, "done");
  assert.equal(await page.locator("#queues tbody tr").count(), 1);
  await openTab(page, "Setup");
  assert.equal(await control(page, "Role of queue").inputValue(), "");
});

test("a wrong format can be taken back, and a window narrows the log", async (t) => {
  const page = await openSite(t);
  await choose(page, REAL_LOG);
  await settled(page, "done");
  const whole = await page.innerText("#source");
  await openTab(page, "Setup");
  await control(page, "Format").selectOption("zipkin");
  await readAgain(page, "error");
  await control(page, "Format").selectOption("haproxy");
  await readAgain(page, "done");
  assert.equal(await page.innerText("#source"), whole);

  await openTab(page, "Setup");
  await control(page, "Until").fill("60");
  await page.keyboard.press("Enter");
  await settled(page, "done");
  assert.match(await page.innerText("#source"), /a window of (5\d|60)\.\d\ss/);
  assert.equal(await focused(page), "H1");
});

test("a pasted log_format reads a layout of the user's own", async (t) => {
  const page = await openSite(t);
  await choose(
    page,
    textFile(
      "own.log",
      lines((i) => `<b>~${1_797_000_000 + i}.500~10.0.0.${i % 3}:80~0.120`),
    ),
  );
  await settled(page, "error");
  assert.match(await page.innerText("#corrections pre"), /^<b>~1797000000\.500/);
  await control(page, "Log format line").fill(
    "log_format own '$host~$msec~'\n  '$upstream_addr~$request_time';",
  );
  await readAgain(page, "done");
  assert.match(await page.innerText("#answer"), /took 120\sms/);
  assert.equal(await page.locator("#queues tbody tr").count(), 3);
});

test("of several files, the preview shows the one at fault", async (t) => {
  const page = await openSite(t);
  await choose(page, [textFile("good.csv", "arrival,departure\n0,1\n2,3\n"), textFile("odd.csv", ODD_TABLE)]);
  await settled(page, "error");
  assert.match(await page.innerText(".preview"), /odd\.csv.*wielang/s);
});

test("what is typed and picked survives the stream of updates", async (t) => {
  const page = await openSite(t);
  await choose(page, SAMPLED);
  await page.waitForSelector("body[data-state=running] #answer");
  await openTab(page, "Setup");
  await control(page, "Unit").selectOption("ms");
  const before = await page.textContent("#status");
  const line = control(page, "Log format line");
  await line.pressSequentially("\nac");
  await page.keyboard.press("ArrowLeft");
  await page.waitForFunction((text) => document.getElementById("status")?.textContent !== text, before);
  await page.keyboard.type("b\n", { delay: 150 });
  assert.equal(await line.inputValue(), "\nab\nc");
  assert.equal(await control(page, "Unit").inputValue(), "ms");
});

test("routes are regrouped and left out, and a bad pattern leads to its control", async (t) => {
  const paths = ["/shop/oak/stock", "/shop/pine/stock", "/health", "/search"];
  const log = lines(
    (i) => `"GET ${paths[i % 4]} HTTP/1.1" 200 rt=0.${200 + i} msec=${1_797_000_000 + i}.500`,
  );
  const page = await openSite(t);
  await choose(page, textFile("shop.log", log));
  await settled(page, "done");
  assert.equal(await page.locator("#pooled-classes tr").count(), 4);

  await openTab(page, "Setup");
  await control(page, "Routes").fill("/shop/{branch/stock");
  await control(page, "Leave out").fill("/health\n");
  await readAgain(page, "error");
  assert.match(await page.innerText("#failure"), /a brace without its partner/);
  assert.doesNotMatch(await page.innerText("#failure"), /--class/);
  await control(page, "Routes").fill("/shop/{branch}/stock");
  await readAgain(page, "done");
  assert.match(await page.innerText("#pooled-classes"), /GET \/shop\/\{branch\}\/stock\s+30/);
  assert.equal(await page.locator("#pooled-classes tr").count(), 2);

  await openTab(page, "Setup");
  assert.match(await page.innerText("#what-was-read"), /15 excluded/);
  await control(page, "Group by").fill("none");
  await readAgain(page, "done");
  assert.equal(await page.locator("#pooled-classes").count(), 0);
  await openTab(page, "Export");
});
