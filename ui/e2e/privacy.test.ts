import assert from "node:assert/strict";
import { test } from "node:test";
import type { Request } from "playwright-core";
import {
  choose,
  exported,
  newPage,
  openSite,
  openTab,
  REAL_LOG,
  SAMPLED,
  settled,
  siteUrl,
  textFile,
} from "./harness";
import { SITE_FILES } from "./site";

test("analysing a file sends none of it, and asks nothing of another origin", async (t) => {
  const page = await newPage(t);
  const requests: Request[] = [];
  const sockets: string[] = [];
  page.context().on("request", (request) => requests.push(request)); // the workers' too
  page.on("websocket", (socket) => sockets.push(socket.url()));

  await page.goto(siteUrl());
  await settled(page, "empty");
  await choose(page, REAL_LOG);
  await settled(page, "done");
  await exported(page, "Download per-request CSV");
  await choose(page, SAMPLED);
  await page.waitForSelector("#answer");
  await page.evaluate(() => document.getElementById("stop")?.click());
  await settled(page, "done");

  // A worker's own request must show up, or this test would be blind to the code that holds the data.
  const probe = `${siteUrl()}icon.svg`;
  const [probed] = await Promise.all([
    page
      .context()
      .waitForEvent("request", (request) => request.resourceType() === "fetch" && request.url() === probe),
    Promise.any(page.workers().map((worker) => worker.evaluate((url) => fetch(url).then(() => {}), probe))),
  ]);
  assert.ok(requests.includes(probed));

  // A bare GET of one of the site's own files has nowhere to carry data but its headers.
  const ownFiles = ["", ...SITE_FILES].map((name) => siteUrl() + name);
  const browsersOwn = /^(accept(-language)?|origin|referer|user-agent|upgrade-insecure-requests|sec-.*)$/;
  for (const request of requests) {
    assert.ok(ownFiles.includes(request.url()), request.url());
    assert.equal(request.method(), "GET");
    assert.equal(request.postData(), null);
    const { referer = siteUrl(), ...headers } = request.headers();
    assert.ok(referer === "" || ownFiles.includes(referer), referer);
    for (const name of Object.keys(headers)) assert.match(name, browsersOwn);
  }
  assert.deepEqual(sockets, []);
  assert.deepEqual(await page.context().storageState({ indexedDB: true }), { cookies: [], origins: [] });
});

test("exports hold routes and no values, and with aliases neither", async (t) => {
  const log = Array.from({ length: 200 }, (_, i) => {
    const path = i % 4 ? `/warehouse/${1000 + i}?token=hush` : "/users/zelda/wishlist";
    return `"GET ${path} HTTP/1.1" 200 rt=0.${100 + ((i * 37) % 400)} msec=${1_797_000_000 + i}.500 id=ticket${i}\n`;
  });
  const page = await openSite(t);
  await choose(page, textFile("shop.log", log.join("")));
  await settled(page, "done");
  assert.doesNotMatch(await exported(page, "Download per-request CSV"), /class|warehouse/);
  await openTab(page, "Export");
  await page.getByLabel("Add each request’s class").check();

  const buttons = [
    "per-request CSV",
    "per-endpoint CSV",
    "trace table",
    "result JSON",
    "fitted model",
    "HTML report",
  ];
  for (const button of buttons) {
    const text = await exported(page, `Download ${button}`);
    assert.match(text, /GET \/users\/\{name\}\/wishlist/, button);
    assert.doesNotMatch(text, /zelda|hush|token=/, button);
  }
  await openTab(page, "Export");
  await page.getByLabel("Replace server names").check();
  await page.getByText("Which is which").click();
  assert.match(await page.innerText("#alias-key"), /class-A\s+GET \/warehouse\/\{id\}/);
  for (const button of buttons) {
    const text = await exported(page, `Download ${button}`);
    assert.match(text, /class-B/, button);
    assert.doesNotMatch(text, /warehouse|wishlist|ticket\d/, button);
  }
});
