// The built site in real Chromium. Tests run from the repository's root.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join, resolve } from "node:path";
import { after, before, type TestContext } from "node:test";
import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";

export const SITE = "dist/site";
export const REAL_LOG = `${SITE}/examples/haproxy-pool.log`;
export const SAMPLED = [`${SITE}/examples/web-sampled.csv`, `${SITE}/examples/web-model.json`];

/** The site is served as the plainest host would: under a sub-path, and with no type for WebAssembly. */
const SUB_PATH = "/some/where/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** Only a guard against hanging; it is well above the page's own time limit. */
const PATIENCE_MS = 180_000;

const server = createServer(async (request, response) => {
  const path = request.url?.startsWith(SUB_PATH)
    ? request.url.slice(SUB_PATH.length).replace(/(^|\/)$/, "$1index.html")
    : "none";
  const body = await readFile(join(SITE, path)).catch(() => undefined);
  response.writeHead(body ? 200 : 404, {
    "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
  });
  response.end(body);
});
let browser: Browser;

before(async () => {
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });
});

after(async () => {
  await browser?.close();
  server.close();
});

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = [process.env.CHROMIUM, "chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => (name ? folders.map((folder) => resolve(folder, name)) : []))
    .find((path) => existsSync(path));
  assert.ok(found, "no Chromium: run build/ensure-chromium.sh");
  return found;
}

export function siteUrl(): string {
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`;
}

/** A blank page, on which any uncaught error fails the test. */
export async function newPage(t: TestContext, options: BrowserContextOptions = {}): Promise<Page> {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(PATIENCE_MS);
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));
  t.after(async () => {
    await page.close();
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
