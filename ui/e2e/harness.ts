// The built site in real Chromium.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, type TestContext } from "node:test";
import axe from "axe-core";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import type * as Sojourn from "sojourn";
import { launchChromium } from "./browsers";
import { type Files, filesIn, Host } from "./host";
import { RELEASE, SITE } from "./site";

export { EXAMPLES, REAL_LOG, SAMPLED } from "./site";

/** Only a guard against hanging; it is well above the page's own time limit. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 180_000);

/** For tests of a minute or so, which `make test-browser LONG=1` adds. */
export const long = { skip: !process.env.LONG && "long" };

/** Marks an address that a test means the policy to refuse. */
export const TO_BE_REFUSED = "to-be-refused";

const host = new Host(filesIn(SITE));
let browser: Browser;

before(async () => {
  await host.start();
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  host.stop();
});

export function siteUrl(): string {
  return host.url;
}

/** The address of a script, a binary or an example. */
export function releaseUrl(name: string): string {
  return `${host.url}${RELEASE}/${name}`;
}

/** A host for one test. */
export async function newHost(t: TestContext, files: Files, headers?: Record<string, string>): Promise<Host> {
  const own = await new Host(files, headers).start();
  t.after(own.stop);
  return own;
}

/** A blank page, on which any uncaught error fails the test, as does the policy's refusal of anything of the site's. */
export async function newPage(t: TestContext, options: BrowserContextOptions = {}): Promise<Page> {
  const context = await browser.newContext({ serviceWorkers: "block", ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const errors: unknown[] = [];
  page.on("pageerror", (error) => errors.push(error));
  page.on("console", (message) => {
    const text = message.text();
    if (text.includes("Content Security Policy") && !text.includes(TO_BE_REFUSED)) errors.push(text);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return page;
}

export async function openSite(t: TestContext, options: BrowserContextOptions = {}): Promise<Page> {
  const page = await newPage(t, options);
  await page.goto(siteUrl());
  await settled(page, "empty");
  return page;
}

/** Waits until nothing is under way, and checks where that left the page. */
export async function settled(page: Page, want: "empty" | "done" | "error"): Promise<void> {
  await page.waitForSelector("body:is([data-state=empty], [data-state=done], [data-state=error])");
  assert.equal(await page.getAttribute("body", "data-state"), want, await page.innerText("main"));
}

/** The ES module, in an empty page as another site would have it. */
export async function importModule(t: TestContext) {
  const page = await newPage(t);
  await page.route(siteUrl(), (route) =>
    route.fulfill({ contentType: "text/html", body: "<title>Other</title>" }),
  );
  await page.goto(siteUrl());
  return page.evaluateHandle<typeof Sojourn>(
    `import("${releaseUrl("sojourn.js")}").then((module) => ({ ...module }))`,
  );
}

/** The main job: the real HAProxy log is found to have a pool of three. */
export async function analyseExample(page: Page): Promise<void> {
  await page.getByRole("button", { name: "Real HAProxy log" }).click();
  await settled(page, "done");
  assert.match(await page.innerText("#queues"), /FCFS · 3 servers/);
}

export function choose(page: Page, files: Parameters<Page["setInputFiles"]>[1]): Promise<void> {
  return page.locator("input[type=file]").first().setInputFiles(files);
}

export function textFile(name: string, text: string) {
  return { name, mimeType: "text/plain", buffer: Buffer.from(text) };
}

export async function openTab(page: Page, name: string): Promise<void> {
  await page.getByRole("navigation").getByRole("link", { name }).click();
  await page.locator("#tabs [aria-current]", { hasText: name }).waitFor();
}

/** Presses a button, and returns the file that it gave. */
export async function downloaded(page: Page, button: string | Locator) {
  const pressed = typeof button === "string" ? page.getByRole("button", { name: button }) : button;
  const [file] = await Promise.all([page.waitForEvent("download"), pressed.click()]);
  return {
    name: file.suggestedFilename(),
    mimeType: "text/plain",
    buffer: await readFile(await file.path()),
  };
}

export async function download(page: Page, button: string): Promise<string> {
  return (await downloaded(page, button)).buffer.toString();
}

/** Fetches a file from the Export tab, and returns to the answer. */
export async function exported(page: Page, button: string): Promise<string> {
  await openTab(page, "Export");
  const text = await download(page, button);
  await openTab(page, "Answer");
  return text;
}

export function focused(page: Page): Promise<string | undefined> {
  return page.evaluate(() => document.activeElement?.id || document.activeElement?.tagName);
}

/** Rows of a CSV that has no quoted fields. */
export function rows(csv: string): Record<string, string>[] {
  const [header = [], ...lines] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return lines.map((fields) => Object.fromEntries(header.map((name, i) => [name, fields[i] ?? ""])));
}

/** Fails on a serious or critical finding of axe-core, and on a page that scrolls sideways. */
export async function assertAccessible(page: Page): Promise<void> {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`),
    [],
  );
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize()?.width);
}
