// What the page reports, scored against the truth of the recordings and workloads.

import assert from "node:assert/strict";
import { basename } from "node:path";
import { type TestContext, test } from "node:test";
import type { Result } from "sojourn";
import { choose, exported, long, openSite, rows, settled, textFile } from "./harness";
import { recorded } from "./recorded";

/** Half the page's default, so that a workload that mixes slowly does not hold up the suite. */
const WORKLOAD_SECONDS = "60";

async function analyse(t: TestContext, names: string[], timeLimit?: string) {
  const page = await openSite(t);
  if (timeLimit) {
    await page.getByText("Settings", { exact: true }).click();
    await page.getByLabel("Time limit").fill(timeLimit);
  }
  const files = names.map((name) => textFile(basename(name), recorded(name)));
  await choose(page, files);
  await settled(page, "done");
  assert.ok(await page.isVisible("#answer"), await page.innerText("#status"));
  const result: Result = JSON.parse(await exported(page, "Download result JSON"));
  return { page, result, table: await page.locator("#queues tbody tr").allInnerTexts() };
}

/** Analyses a recording with no settings, and checks its waits request by request. */
async function analyseRecording(t: TestContext, name: string, log: string) {
  const folder = `recordings/${name}`;
  const analysis = await analyse(t, [`${folder}/${log}`]);
  const inferred = rows(await exported(analysis.page, "Download per-request CSV"));

  // The logs have no request ids. jobs.csv holds the logged times under the truth's ids, so both sort alike.
  const logged = rows(recorded(`${folder}/jobs.csv`));
  const truth = new Map(rows(recorded(`${folder}/truth.csv`)).map((job) => [job.task, Number(job.wait)]));
  const ms = (seconds: string | undefined) => Math.round(Number(seconds) * 1000);
  for (const jobs of [inferred, logged]) {
    jobs.sort(
      (a, b) =>
        ms(a.arrival) - ms(b.arrival) ||
        ms(a.departure) - ms(b.departure) ||
        String(a.queue).localeCompare(String(b.queue)),
    );
  }
  assert.deepEqual(
    inferred.map((job) => job.queue),
    logged.map((job) => job.queue),
  );

  const waits = logged.map((job) => truth.get(job.task) ?? Number.NaN);
  const share =
    Math.hypot(...waits.map((wait, i) => Number(inferred[i]?.wait) - wait)) / Math.hypot(...waits);
  t.diagnostic(`wait RMSE is ${(100 * share).toFixed(1)}% of that of "no wait"`);
  assert.ok(share < 0.15, `RMSE ratio ${share}`);
  return analysis;
}

test("haproxy-pool is first come, first served with 3 servers", async (t) => {
  const { table } = await analyseRecording(t, "haproxy-pool", "haproxy.log");
  assert.equal(table.length, 1);
  assert.match(table.join(), /First come, first served\s+FCFS · 3 servers/);
});

test("nginx-replicas is four single workers, one twice as slow", async (t) => {
  const { page, result, table } = await analyseRecording(t, "nginx-replicas", "access-msec.log");
  assert.equal(table.length, 4);
  for (const row of table) assert.match(row, /FCFS · 1 server\b/);
  const [slow, ...others] = result.queues.toSorted((a, b) => b.mean_service.mean - a.mean_service.mean);
  assert.equal(slow?.name, "127.0.0.1:23203");
  for (const other of others) {
    const factor = slow.mean_service.mean / other.mean_service.mean;
    assert.ok(factor > 1.8 && factor < 2.3, `${factor} times as slow as ${other.name}`);
  }
  assert.match(await page.innerText(".findings"), /Slow\s+127\.0\.0\.1:23203/);
});

test("cpu-shared is processor sharing", async (t) => {
  const { table } = await analyseRecording(t, "cpu-shared", "access-msec.log");
  assert.equal(table.length, 1);
  assert.match(table.join(), /Processor sharing/);
});

for (const name of ["web-ps", "pool-fcfs", "tandem-rss"]) {
  const skip = name !== "web-ps" && long.skip;
  test(`${name} has every true mean within 4 posterior SDs`, { skip }, async (t) => {
    const folder = `workloads/${name}`;
    const { result } = await analyse(t, [`${folder}/trace.csv`, `${folder}/model.json`], WORKLOAD_SECONDS);
    const truth: { name: string; mean: number }[] = JSON.parse(recorded(`${folder}/true-model.json`)).queues;
    assert.equal(result.queues.length, truth.length);
    const errors = result.queues.map(({ name, mean_service: { mean, sd } }) => {
      return Math.abs(mean - (truth.find((queue) => queue.name === name)?.mean ?? Number.NaN)) / sd;
    });
    t.diagnostic(
      `${result.stop} after ${result.sweeps} sweeps; worst error ${Math.max(...errors).toFixed(2)} SDs`,
    );
    assert.ok(Math.max(...errors) < 4, `errors in SDs: ${errors}`);
  });
}
