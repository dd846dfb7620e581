// What each page allows, and what it says when it cannot start.

import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { newHost, newPage, settled, siteUrl, TO_BE_REFUSED } from "./harness";
import { SITE, SITE_FILES } from "./site";

const PAGES = SITE_FILES.filter((name) => name.endsWith(".html"));

test("no page may reach another origin", async (t) => {
  const reached: string[] = [];
  const answer = async (path: string) => `/* ${reached.push(path)} */`;
  const other = await newHost(t, answer, { "Access-Control-Allow-Origin": "*" });
  const page = await newPage(t);
  assert.equal(PAGES.length, 3);
  for (const name of PAGES) {
    await page.goto(siteUrl() + name);
    await settled(page, "empty");
    const refused = await page.evaluate(async (url) => {
      const refusal = (attempt: () => unknown) =>
        new Promise((resolve) => {
          addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective), {
            once: true,
          });
          attempt();
        });
      const add = (tag: string, properties: object) =>
        document.body.appendChild(Object.assign(document.createElement(tag), properties));
      return [
        await refusal(() => fetch(url).catch(() => {})),
        await refusal(() => add("img", { src: url })),
        await refusal(() => add("script", { src: url })),
        await refusal(() => add("link", { rel: "stylesheet", href: url })),
        await refusal(() => (add("form", { action: url }) as HTMLFormElement).submit()),
      ];
    }, other.url + TO_BE_REFUSED);
    assert.deepEqual(refused, ["connect-src", "img-src", "script-src-elem", "style-src-elem", "form-action"]);
  }
  await page.goto(`${other.url}visit.js`);
  assert.deepEqual(reached, ["visit.js"], "the other origin is up, and heard nothing else");
});

test("opened from file://, each page says how to serve it", async (t) => {
  const page = await newPage(t);
  for (const name of PAGES) {
    await page.goto(pathToFileURL(`${SITE}/${name}`).href);
    await settled(page, "error");
    assert.match(await page.getByRole("alert").innerText(), /python3 -m http\.server/);
  }
});
