// The page beside the command: where it stops, what it does with hostile names, and that both agree.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { gzipSync } from "node:zlib";
import type { Estimate, Result } from "sojourn";
import { choose, downloaded, exported, newPage, openSite, openTab, settled, textFile } from "./harness";

function sojourn(args: string, input: string): string {
  return execFileSync("dist/sojourn", args.split(" "), { input, encoding: "utf8" });
}

/** A web tier of the given replicas, in front of a database. */
function simulated(replicas: string[], db: string, options: string): string {
  const model = {
    queues: [...replicas, db].map((name) => ({ name, discipline: "fcfs", mean: name === db ? 0.1 : 0.2 })),
    routes: { start: replicas, ...Object.fromEntries(replicas.map((name) => [name, [db]])), [db]: ["end"] },
  };
  return sojourn(`simulate --model - --rate 5 ${options}`, JSON.stringify(model));
}

/** A file that is one hole, and takes no room. */
function sparseFile(t: TestContext, gigabytes: number): string {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "huge.log");
  writeFileSync(path, "arrival,departure\n");
  truncateSync(path, gigabytes * 2 ** 30);
  return path;
}

test("a refusal names its limit, and points to the command only where that goes further", async (t) => {
  const page = await openSite(t);
  const refusal = async (file: Parameters<typeof choose>[1]) => {
    await choose(page, file);
    await settled(page, "error");
    return page.innerText("#failure");
  };
  const rows = Array.from({ length: 2001 }, (_, i) => `web${i},${i},${i}.5\n`);
  const crowded = `queue,arrival,departure\n${rows.join("")}`;
  assert.match(
    await refusal(textFile("crowded.csv", crowded)),
    /line 2002.*the limit is 2,000 in a browser, and the sojourn command goes further.*sojourn fit FILE/s,
  );
  assert.equal(JSON.parse(sojourn("inspect - --json", crowded)).queues.length, 2001);

  assert.match(await refusal(sparseFile(t, 9)), /past one of.*8 GB in a browser.*further, to 100 GB/s);

  const bomb = gzipSync(`arrival,departure\n1,2\n${"\n".repeat(2 ** 25)}`);
  const text = await refusal({ ...textFile("bomb.csv.gz", ""), buffer: bomb });
  assert.match(text, /past one of.*too many times its size: the limit is 600/s);
  assert.doesNotMatch(text, /command/);
});

test("markup and control characters in names stay text", async (t) => {
  const markup = (n: number) => `"'><b id=x${n} onclick=a()>&lt;]]></svg>\u001b[2J\u0007\u009b\uffff{${n}}`;
  const page = await openSite(t);
  await choose(page, textFile("trace.csv", simulated([markup(1), markup(2)], markup(3), "--tasks 300")));
  await settled(page, "done");
  const assertText = async (shown: typeof page, sections: string) => {
    for (const section of sections.split(" ")) {
      assert.ok((await shown.textContent(section))?.includes(markup(3)), section);
    }
    assert.equal(await shown.locator("b[id], [onclick]").count(), 0);
  };

  await t.test("in the diagram, and in the charts' labels and tooltips", async () => {
    await page.locator("[data-chart=tier] .u-over").first().hover();
    assert.match(await page.locator(".tooltip:visible").innerText(), /waiting/);
    await assertText(page, "#diagram #breakdown #timeline #queues");
  });

  await t.test("in a saved image, which is painted from XML", async () => {
    for (const section of ["#network", "#timeline"]) {
      const button = page.locator(section).getByRole("button", { name: "Save image" });
      assert.equal((await downloaded(page, button)).buffer.toString("latin1", 1, 4), "PNG");
    }
  });

  await t.test("in the forecast", async () => {
    await openTab(page, "What if");
    await page.waitForSelector("#forecast:is([data-stage=rough], [data-stage=refined])");
    await assertText(page, "#forecast");
  });

  await t.test("in the report", async () => {
    const report = await newPage(t);
    await report.setContent(await exported(page, "Download HTML report"));
    await assertText(report, "#diagram #breakdown #timeline #queues");
  });
});

test("page and command agree on a sample within Monte Carlo error", async (t) => {
  const [facts, sweeps] = [["*.discipline=fcfs", "*.servers=1", "*.service=exponential"], "1000"];
  const sample = simulated(["web1", "web2"], "db", "--tasks 300 --observe 0.5");
  const command: Result = JSON.parse(
    sojourn(`fit - --json --sweeps ${sweeps} --set ${facts.join(" --set ")}`, sample),
  );

  const page = await openSite(t);
  await page.getByText("Settings", { exact: true }).click();
  await page.getByLabel("What you know").fill(facts.join(", "));
  await page.getByText("Method, chains and seed").click();
  await page.getByLabel("Sweeps").fill(sweeps);
  await choose(page, textFile("sample.csv", sample));
  await settled(page, "done");
  const shown: Result = JSON.parse(await exported(page, "Download result JSON"));

  const outline = (r: Result) => [r.stop, r.sweeps, r.tasks, r.queues.map((queue) => queue.name)];
  assert.deepEqual(outline(shown), outline(command));
  const estimates = (r: Result) => r.queues.flatMap((queue) => [queue.mean_service, queue.mean_wait]);
  const standardError = (e: Estimate) => e.sd / Math.sqrt(e.ess ?? Number.NaN);
  const scores = estimates(shown).map((ours, i) => {
    const theirs = estimates(command)[i] as Estimate;
    return Math.abs(ours.mean - theirs.mean) / Math.hypot(standardError(ours), standardError(theirs));
  });
  t.diagnostic(`the largest difference is ${Math.max(...scores).toPrecision(2)} standard errors`);
  assert.ok(scores.length === 6 && Math.max(...scores) < 4, `in standard errors: ${scores}`);
});
