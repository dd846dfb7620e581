// What the page says of an incident, and of one that it cannot be sure about.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, choose, openSite, settled, textFile } from "./harness";
import { recorded } from "./recorded";

test("a retry storm is waiting, and no reason to look for a deploy", async (t) => {
  const page = await openSite(t);
  await choose(page, textFile("access.log", recorded("recordings/retry/access.log")));
  await settled(page, "done");
  assert.match(await page.innerText("#answer h2"), /98% of that was waiting/);
  assert.deepEqual(await page.locator("#findings .tag").allInnerTexts(), ["Timeouts"]);
  assert.match(await page.innerText("#findings"), /retry storm/);
  assert.doesNotMatch(await page.innerText("#answer"), /deploy/);
  assert.match(await page.innerText("#status"), /there is a problem/);
  await assertAccessible(page);
});

test("an unsure verdict is never a run to trust", async (t) => {
  const page = await openSite(t);
  await choose(page, textFile("access.log", recorded("recordings/site-noisy/access.log")));
  await settled(page, "done");
  const text = await page.innerText("body");
  assert.match(text, /but take care/);
  assert.doesNotMatch(text, /you can trust this run|looks healthy/);
});
