import assert from "node:assert/strict";
import { test } from "node:test";
import type { Request } from "playwright-core";
import { choose, exported, newPage, REAL_LOG, SAMPLED, settled, siteUrl } from "./harness";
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
