// Times the forecast panel from a change to its first answer, on every example.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openSite, openTab, settled } from "../e2e/harness";
import { report } from "./exchange";

/** A control's id and its new value. Each interrupts the refinement of the one before, as a user's would. */
const CHANGES = [
  ["load", "0.8"],
  ["load", "0.5"],
  ["change-speed-0", "2"],
  ["load", "1.05"],
  ["change-replicas-0", "+1"],
  ["load", "0.7"],
] as const;

/** Runs in the page. Gives the seconds that its thread spent on the change, and those until the answer's frame. */
async function change([id, value]: readonly [string, string]) {
  const panel = document.getElementById("forecast") as HTMLElement;
  const control = document.getElementById(id) as HTMLInputElement;
  const start = performance.now();
  control.value = value;
  control.dispatchEvent(new Event("input", { bubbles: true }));
  await Promise.resolve(); // the render is queued ahead of this
  const handling = (performance.now() - start) / 1000;
  do await new Promise(requestAnimationFrame);
  while (panel.dataset.stage === "asked");
  return { handling, answer: (performance.now() - start) / 1000, stage: panel.dataset.stage };
}

test("every example answers a series of changes", async (t) => {
  const page = await openSite(t);
  const examples = await page.locator(".example").count();
  const answers: number[] = [];
  const handling: number[] = [];
  for (let example = 0; example < examples; example++) {
    await page.locator(".example").nth(example).click();
    await settled(page, "done");
    await openTab(page, "What if");
    await page.waitForSelector("#forecast[data-stage=refined]");
    for (const step of CHANGES) {
      const timing = await page.evaluate(change, step);
      assert.notEqual(timing.stage, "refused");
      answers.push(timing.answer);
      handling.push(timing.handling);
    }
    await page.getByRole("button", { name: "Sojourn" }).click();
  }
  report({ answers, handling, examples });
});
