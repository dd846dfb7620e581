import { test } from "node:test";
import { assertAccessible, choose, EXAMPLES, openSite, openTab, settled, textFile } from "./harness";

/** Each with the button that brings out more of it, and what shows that it has. */
const TABS = [
  ["Answer", /23302/, "#queue-detail"],
  ["What if", undefined, "#curve polyline"],
  ["Before and after", /^Compare$/, "#difference"],
  ["Statistics", undefined, "#checks"],
  ["Setup", /Start from the fitted/, "#draft-queues"],
  ["Export", undefined, "#downloads"],
] as const;

for (const [colorScheme, width] of [
  ["light", 375],
  ["dark", 1280],
] as const) {
  test(`every screen is accessible and fits, ${colorScheme} at ${width} px`, async (t) => {
    const page = await openSite(t, { colorScheme, viewport: { width, height: 800 } });
    await page.getByText("Settings", { exact: true }).click();
    await assertAccessible(page);
    await choose(page, `${EXAMPLES}/hidden-lock.log`);
    await settled(page, "done");
    for (const [tab, prepare, ready] of TABS) {
      await openTab(page, tab);
      if (prepare) await page.getByRole("button", { name: prepare }).first().click();
      await page.waitForSelector(ready);
      await page.evaluate(async () => {
        for (const section of document.querySelectorAll("details")) section.open = true;
        await new Promise((toggled) => setTimeout(toggled));
      });
      await assertAccessible(page);
    }
    await choose(page, textFile("odd.csv", "alpha,beta,gamma,delta\n1,2,3,4\n5,6,7,8\n"));
    await settled(page, "error");
    await assertAccessible(page);
    await choose(page, textFile("empty.log", ""));
    await settled(page, "error");
    await assertAccessible(page);
  });
}
