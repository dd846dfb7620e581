// The classroom, as a student and as a teacher go through it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { type TestContext, test } from "node:test";
import type { BrowserContextOptions, Page } from "playwright-core";
import { assertAccessible, choose, download, newPage, siteUrl, textFile } from "./harness";

const FIXTURES = "ui/classroom/testdata/v1";
const EXERCISE = readFileSync(`${FIXTURES}/exercise.json`, "utf8");
const [SANDBOX_LINK = ""] = readFileSync(`${FIXTURES}/links.txt`, "utf8").split("\n");

const PHONE = { colorScheme: "dark", viewport: { width: 375, height: 700 } } as const;
const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

const address = (fragment: string) => `${siteUrl()}classroom.html#${fragment}`;
const reaches = (page: Page, state: string) => page.waitForSelector(`body[data-state=${state}]`);
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const focused = (page: Page) => page.evaluate(() => document.activeElement?.id);

async function open(t: TestContext, url: string, state: string, options: BrowserContextOptions = {}) {
  const page = await newPage(t, options);
  await page.goto(url);
  await reaches(page, state);
  return page;
}

async function copiedLink(page: Page, button: string): Promise<string> {
  await press(page, button);
  await page.getByText("Link copied.").waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

async function revealed(page: Page): Promise<string> {
  await press(page, "Run the sampler");
  await reaches(page, "done");
  await press(page, "Reveal the truth");
  return page.innerHTML("#posterior");
}

test("a student goes from the empty page to a marked exercise, by keyboard", async (t) => {
  const page = await open(t, `${siteUrl()}classroom.html`, "empty", PHONE);
  await assertAccessible(page);
  await page.getByRole("link", { name: /Waiting against utilisation/ }).press("Enter");
  await page.waitForSelector("#exercise");
  assert.equal(await focused(page), "title");
  await page.keyboard.press("Tab");
  await page.keyboard.type("900\n");
  assert.match(await page.getByRole("alert").innerText(), /Choose one/);
  assert.equal(await page.locator("#why").count(), 0);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await reaches(page, "done");
  assert.match(
    await page.innerText("#prediction"),
    /1 of 2 right.*Right\. The engine measured \d+.*Not this time/s,
  );
  assert.match(await page.innerText("#why"), /The wait went from [\d.]+\sms to [\d.]+\sm?s/);
  await page.getByText("The numbers").click();
  await page.waitForSelector("#why details table");
  await assertAccessible(page);

  const why = await page.innerText("#why .prose");
  await page.goBack();
  assert.match(await page.innerText(".syllabus"), /1 of 2 right/);
  await page.goForward();
  assert.equal(await page.innerText("#why .prose"), why);
  await page.reload();
  await reaches(page, "ready");
  assert.match(await page.title(), /^Waiting against utilisation/);
  const stored = await page.evaluate(() => [localStorage.length, sessionStorage.length, document.cookie]);
  assert.deepEqual(stored, [0, 0, ""]);
});

test("a student builds a sandbox and reveals the truth, and its link gives the same again", async (t) => {
  const page = await open(t, address(""), "empty", CLIPBOARD);
  await page.getByRole("link", { name: "Open the sandbox" }).click();
  await page.getByRole("link", { name: "One server" }).click();
  await page.waitForSelector("#stage .token:not(.away)");
  await press(page, "Add a queue");
  await page.getByLabel("Name").clear();
  await page.keyboard.type("cache", { delay: 60 }); // across frames and simulations
  assert.deepEqual([await focused(page), await page.inputValue("#name")], ["name", "cache"]);
  await page.getByLabel("Tasks", { exact: true }).fill("1000000");
  assert.match(await page.getByRole("alert").innerText(), /from 20 to 2000/);
  await page.getByLabel("Tasks", { exact: true }).fill("120");
  await page.getByLabel("Hide a share of the tasks").fill("50");
  await reaches(page, "ready");
  assert.equal(await page.locator("#draws .unseen").count(), 0);

  const posterior = await revealed(page);
  assert.match(await page.innerText("#posterior"), /The truth is inside \d of the 4 intervals.*cache/s);
  const hiddenJobs = async (sweep: string) => {
    await page.getByLabel("Sweep").fill(sweep);
    return page.locator("#draws .unseen").allTextContents();
  };
  assert.notDeepEqual(await hiddenJobs("59"), await hiddenJobs("60"));
  await assertAccessible(page);

  const link = await copiedLink(page, "Copy link");
  assert.equal(link, page.url());
  const other = await open(t, link, "ready", { ...PHONE, reducedMotion: "reduce" });
  assert.equal(await other.innerText("#play-stage"), "Play");
  await revealed(other);
  const numbers = (html: string) => html.match(/[\d.]+/g);
  assert.deepEqual(numbers(await other.innerHTML("#posterior")), numbers(posterior));
  assert.equal(await other.innerText("#play-draws"), "Play");
  await assertAccessible(other);
});

test("a teacher turns a file into a link, and a student is marked on it", async (t) => {
  const page = await open(t, address(""), "empty", CLIPBOARD);
  assert.equal(JSON.parse(await download(page, "Download an example")).version, 1);
  await choose(page, textFile("mine.json", EXERCISE.replace("two.wait}", "too.wait}")));
  assert.match(
    await page.getByRole("alert").innerText(),
    /mine\.json cannot be used: "too\.wait" is neither/,
  );
  const markup = "<i id=markup>One</i> fast";
  await choose(page, textFile("mine.json", EXERCISE.replaceAll("One fast", markup)));
  const link = await copiedLink(page, "Copy the link for your class");
  await assertAccessible(page);

  const student = await open(t, link, "ready");
  assert.equal(await student.locator("#teachers").count(), 0);
  await student.getByLabel(markup, { exact: true }).check();
  await student.getByRole("textbox").fill("350");
  await press(student, "Check with the engine");
  assert.match(await student.innerText("#prediction"), /2 of 2 right/);
  assert.ok((await student.innerText("#why")).includes(markup));
  assert.equal(await student.locator("#markup").count(), 0);
});

test("a crafted link is refused with its cause, and the classroom stays usable", async (t) => {
  const page = await open(t, address(`v1/file/${"A".repeat(500_000)}`), "error", PHONE);
  assert.match(await page.getByRole("alert").innerText(), /limit of 32 KB/);
  await page.goto(address(`v1/sandbox/${Buffer.from('{"<i id=markup>":1}').toString("base64url")}`));
  await page.getByText('Unknown field "<i id=markup>"').waitFor();
  await assertAccessible(page);
  await page.getByRole("link", { name: "Go to the classroom" }).click();
  await reaches(page, "empty");
});

test("a worker that dies gives a message and a way to retry", async (t) => {
  const page = await open(t, address(SANDBOX_LINK), "ready");
  await page.workers()[0]?.evaluate(() => {
    self.onmessage = () => {
      throw new Error("out of order");
    };
  });
  await press(page, "Run the sampler");
  await reaches(page, "error");
  assert.match(await page.getByRole("alert").innerText(), /worker died.*out of order/);
  await press(page, "Try again");
  await reaches(page, "done");
  assert.match(await page.innerText("#sampler"), /Converged/);
});
