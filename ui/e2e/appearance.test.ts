import { test } from "node:test";
import { assertAccessible, choose, openSite, REAL_LOG, settled, textFile } from "./harness";

for (const [colorScheme, width] of [
  ["light", 375],
  ["dark", 1280],
] as const) {
  test(`every screen is accessible and fits, ${colorScheme} at ${width} px`, async (t) => {
    const page = await openSite(t, { colorScheme, viewport: { width, height: 800 } });
    await page.getByText("Settings", { exact: true }).click();
    await assertAccessible(page);
    await choose(page, REAL_LOG);
    await settled(page, "done");
    await page.evaluate(() => {
      for (const section of document.querySelectorAll("details")) section.open = true;
    });
    await assertAccessible(page);
    await choose(page, textFile("odd.csv", "alpha,beta,gamma,delta\n1,2,3,4\n5,6,7,8\n"));
    await settled(page, "error");
    await assertAccessible(page);
    await choose(page, textFile("empty.log", ""));
    await settled(page, "error");
    await assertAccessible(page);
  });
}
