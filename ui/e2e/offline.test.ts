// The site without its host, and across releases.

import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import type { Page } from "playwright-core";
import { analyseExample, choose, newHost, newPage, REAL_LOG, settled } from "./harness";
import { type Files, filesIn } from "./host";
import { RELEASE, SITE, SITE_FILES } from "./site";

const NEXT = "release-0123456789ab";
const POLLS = 600;

const thisRelease = filesIn(SITE);
const unreachable: Files = () => Promise.reject();

/** The same site under another name. As on a real host, the previous release's folder is gone. */
const nextRelease: Files = async (path) => {
  const file = path.includes(RELEASE) ? undefined : await thisRelease(path.replace(NEXT, RELEASE));
  return /\.html$|^service-worker/.test(path) ? file?.toString().replaceAll(RELEASE, NEXT) : file;
};

async function visitor(t: TestContext, files: Files, cacheControl = "no-store") {
  const host = await newHost(t, files, { "Cache-Control": cacheControl });
  return { host, page: await newPage(t, { serviceWorkers: "allow" }) };
}

/** Opens a page, and returns the release that it is of. */
async function open(page: Page, url: string): Promise<string | undefined> {
  await page.goto(url);
  await settled(page, "empty");
  return (await page.getAttribute("#entry", "src"))?.split("/")[0];
}

function whenKept(page: Page) {
  return page.waitForFunction(() => navigator.serviceWorker.controller?.scriptURL.startsWith(location.href));
}

async function whenCachesAre(page: Page, want: string[]): Promise<void> {
  const names = () => page.evaluate(() => caches.keys());
  for (let i = 0; i < POLLS && String(await names()) !== String(want); i++) await pause(100);
  assert.deepEqual(await names(), want);
}

test("after one visit the site works offline, and keeps nothing but its own files", async (t) => {
  const chosen = new EventTarget();
  const whenChosen = new Promise((resolve) => chosen.addEventListener("done", resolve));
  let stateAtPrecache: string | null | undefined;
  const { host, page } = await visitor(t, async (path) => {
    if (path.endsWith(".wasm")) await whenChosen;
    if (path === "service-worker.js") stateAtPrecache ??= await page.getAttribute("body", "data-state");
    return thisRelease(path);
  });
  await page.goto(host.url);
  await choose(page, REAL_LOG);
  chosen.dispatchEvent(new Event("done"));
  await settled(page, "done");
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  assert.equal(stateAtPrecache, "done", "the first analysis does not wait for the cache");

  const { files } = host;
  host.files = unreachable;
  await open(page, `${host.url}?from=mail`);
  await analyseExample(page);
  await open(page, `${host.url}classroom.html`);
  await open(page, `${host.url}studies/`);
  const kept = await page.evaluate(async () => {
    const all = await Promise.all(
      (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
    );
    return all.flat().map(({ url }) => url);
  });
  const precached = SITE_FILES.filter((name) => !/service-worker|studies\.wasm/.test(name));
  assert.deepEqual(kept.sort(), precached.map((name) => host.url + name).sort());

  const studiesBinary = `${host.url}${RELEASE}/studies/studies.wasm`;
  for (host.files of [files, unreachable]) {
    assert.ok(await page.evaluate(async (url) => (await fetch(url)).ok, studiesBinary));
  }
});

test("a reload brings a new release whole, while an open tab and another copy keep theirs", async (t) => {
  const withCopy =
    (files: Files): Files =>
    (path) =>
      path.startsWith("copy/") ? thisRelease(path.slice("copy/".length)) : files(path);
  const { host, page } = await visitor(t, withCopy(thisRelease), "max-age=86400");
  const copy = `${host.url}copy/`;
  for (const url of [copy, host.url]) {
    await open(page, url);
    await whenKept(page);
  }

  host.files = withCopy(nextRelease);
  const old = await page.evaluateHandle(() => navigator.serviceWorker.controller);
  const second = await page.context().newPage();
  assert.equal(await open(second, host.url), NEXT);
  await page.waitForFunction((worker) => worker !== navigator.serviceWorker.controller, old);

  // The first tab now has only the cache for its example, and for the workers of a second analysis.
  host.files = unreachable;
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url()));
  await analyseExample(page);
  await choose(page, REAL_LOG);
  await settled(page, "done");
  assert.ok(asked.includes(`${host.url}${RELEASE}/sojourn-worker.js`));
  assert.ok(!asked.some((url) => url.includes(NEXT)));

  await second.close();
  assert.equal(await open(page, host.url), NEXT);
  await whenCachesAre(page, [`sojourn ${copy} ${RELEASE}`, `sojourn ${host.url} ${NEXT}`]);
  assert.equal(await open(page, copy), RELEASE);
});

test("a release that arrives damaged leaves the old one whole, until it is mended", async (t) => {
  const { host, page } = await visitor(t, thisRelease);
  await open(page, host.url);
  await whenKept(page);
  const damaged: Files = async (path) => (path.endsWith("classroom.js") ? "// cut short" : nextRelease(path));
  for (host.files of [damaged, unreachable]) assert.equal(await open(page, host.url), RELEASE);
  host.files = nextRelease;
  assert.equal(await open(page, host.url), NEXT);
});

test("a first visit that is overtaken by a release says to reload, and then works", async (t) => {
  const { host, page } = await visitor(t, (path) => {
    host.files = nextRelease;
    return thisRelease(path);
  });
  await page.goto(host.url);
  await settled(page, "error");
  assert.match(await page.getByRole("alert").innerText(), /Reload the page/);
  assert.equal(await open(page, host.url), NEXT);
});
