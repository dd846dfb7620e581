import assert from "node:assert/strict";
import type { TestContext } from "node:test";
import { choose, newPage } from "../../ui/e2e/harness";
import { LOG } from "./project";

/** Runs the main job in the manual's embedding example, wherever that is served. */
export async function assertExampleWorks(t: TestContext, url: string): Promise<void> {
  const page = await newPage(t);
  await page.goto(url);
  await choose(page, LOG);
  await page.waitForSelector("pre:not(:empty)");
  assert.match(await page.innerText("pre"), /^app\/app1: waiting \d+ ms, working \d+ ms$/);
}
