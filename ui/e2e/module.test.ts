// The ES module, used as another site would use it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { importModule, SAMPLED } from "./harness";

const [trace = "", model = ""] = SAMPLED.map((path) => readFileSync(path, "utf8"));

test("inspect takes text, bytes and files, and streams what is larger than a slice", async (t) => {
  const sojourn = await importModule(t);
  const { tasks, fractions } = await sojourn.evaluate(async ({ inspect }) => {
    const small = "arrival,departure\n0,1\n2,3\n";
    const large = `arrival,departure\n${Array.from({ length: 100_000 }, (_, i) => `${i},${i}.5\n`).join("")}`;
    const fractions: number[] = [];
    const inspections = await Promise.all([
      inspect(small),
      inspect(new TextEncoder().encode(small)),
      inspect(new File([large], "large.csv"), { onReading: (fraction) => fractions.push(fraction) }),
    ]);
    return { tasks: inspections.map((inspection) => inspection.tasks), fractions };
  });
  assert.deepEqual(tasks, [2, 2, 100_000]);
  assert.equal(fractions.length, 2);
  assert.equal(fractions.at(-1), 1);
});

test("fit streams every draw once, and a seed, 1 by default, fixes its result", async (t) => {
  const sojourn = await importModule(t);
  const { first, second, drawn } = await sojourn.evaluate(
    async ({ fit }, { trace, model }) => {
      const options = { model, chains: 3, sweeps: 40 };
      const drawn = [0, 0, 0];
      const first = await fit(trace, {
        ...options,
        onUpdate({ draws, result }) {
          for (const { chain, first, meanService } of draws) {
            if (first === drawn[chain]) drawn[chain] = first + meanService.length / result.queues.length;
          }
        },
      });
      return { first, second: await fit(trace, { ...options, seed: 1 }), drawn };
    },
    { trace, model },
  );
  assert.equal(first.stop, "sweeps");
  assert.deepEqual(drawn, [40, 40, 40]);
  assert.deepEqual(second, first);
});

test("fit rejects with the signal's reason, or with what is wrong", async (t) => {
  const sojourn = await importModule(t);
  const outcomes = await sojourn.evaluate(
    async ({ fit, failureOf }, { trace, model }) => {
      const controller = new AbortController();
      const onUpdate = () => controller.abort("enough");
      return [
        await fit(trace, { model, signal: controller.signal, onUpdate }).catch(String),
        await fit(trace, { signal: AbortSignal.abort("too late") }).catch(String),
        await fit(trace, { sampleRate: 7 }).catch((error) => failureOf(error).kind),
        await fit("arrival,departure\n0,1\n2,soon\n").catch((error) => failureOf(error).line),
      ];
    },
    { trace, model },
  );
  assert.deepEqual(outcomes, ["enough", "too late", "option", 3]);
});

test("an analysis gives any request by its id", async (t) => {
  const sojourn = await importModule(t);
  const { slowest, again, unknown } = await sojourn.evaluate(async ({ Analysis, failureOf }) => {
    const analysis = new Analysis("task,queue,arrival,departure\na,db,0,1\nb,db,2,5\nc,db,6,7\n");
    return {
      again: await analysis.request("b"),
      slowest: (await analysis.result).slowest[0],
      unknown: await analysis.request("z").then(() => undefined, failureOf),
    };
  });
  assert.equal(again.response, 3);
  assert.deepEqual(again, slowest);
  assert.equal(unknown?.kind, "input");
  assert.match(unknown.reason, /has the id "z"/);
});

test("peek shows a file that cannot be read, and the options that settle it are taken", async (t) => {
  const sojourn = await importModule(t);
  const { preview, refused, spans } = await sojourn.evaluate(async ({ peek, inspect, failureOf }) => {
    const table = "foo,bar\n01/02/2026 10:00:00,1000\n02/02/2026 10:00:00,1000\n";
    const options = { columns: { arrival: "foo", duration: "bar" }, unit: "ms" } as const;
    const days = async (dateOrder: "dmy" | "mdy") =>
      Math.round((await inspect(table, { ...options, dateOrder })).span / 86_400);
    return {
      preview: await peek(table),
      refused: await inspect(table).catch((error) => failureOf(error).kind),
      spans: [await days("dmy"), await days("mdy")],
    };
  });
  assert.equal(refused, "input");
  assert.deepEqual(preview.columns, ["foo", "bar"]);
  assert.deepEqual(preview.rows[0], ["01/02/2026 10:00:00", "1000"]);
  assert.ok(preview.formats.includes("nginx"));
  assert.deepEqual(spans, [1, 31]);
});

test("a forecast streams, and one that is aborted or refused leaves the analysis usable", async (t) => {
  const sojourn = await importModule(t);
  const outcome = await sojourn.evaluate(async ({ Analysis, predict, detect, failureOf }) => {
    const rows = Array.from({ length: 300 }, (_, i) => `db,${i},${i + 0.1 * (1 + (i % 3))}\n`);
    const log = `queue,arrival,departure\n${rows.join("")}`;
    const set = ["db.discipline=fcfs", "db.servers=1"];
    const analysis = new Analysis(log, { set });
    const controller = new AbortController();
    const early: boolean[] = [];
    const question = { rate: 2, change: ["db.speed=2"] };
    return {
      aborted: await analysis
        .predict({ signal: controller.signal, onAnswer: () => controller.abort("enough") })
        .catch(String),
      refused: await analysis.predict({ change: ["nobody.servers=2"] }).then(() => undefined, failureOf),
      forecast: await analysis.predict({ ...question, onAnswer: ({ refined }) => early.push(refined) }),
      inOneCall: await predict(log, { ...question, set }),
      detection: await detect(log),
      early,
    };
  });
  const { forecast, early } = outcome;
  assert.equal(outcome.aborted, "enough");
  assert.match(outcome.refused?.reason ?? "", /nobody/);
  assert.deepEqual([outcome.refused?.code, outcome.refused?.option], ["unknown_queue", "change"]);
  assert.ok(early.length > 0 && !early.includes(true) && forecast.refined);
  assert.ok(Math.abs((forecast.capacity?.mean ?? 0) - 10) < 1, "work of 0.2 s, done twice as fast");
  assert.deepEqual(outcome.inOneCall, forecast);
  assert.deepEqual([outcome.detection.tested, outcome.detection.found], [false, false]);
});

test("a simulated log is compared with one of twice the work, and saved under aliases", async (t) => {
  const sojourn = await importModule(t);
  const outcome = await sojourn.evaluate(async ({ Analysis, compare, fit, simulate }) => {
    const model = (mean: number) => JSON.stringify({ queues: [{ name: "db", discipline: "fcfs", mean }] });
    const before = await simulate(model(0.05), { rate: 5, tasks: 800, truth: true });
    const after = await simulate(model(0.1), { rate: 5, tasks: 800, seed: 2 });
    const analysis = new Analysis(before.trace, { seed: 7 });
    const aliased = await analysis.useAliases();
    return {
      truths: [before.truth?.split("\n").length, after.truth],
      cause: (await compare(before.trace, after.trace)).cause,
      table: await (await analysis.csv("trace")).text(),
      means: [aliased, await fit(await analysis.save())].map(({ queues }) => [
        queues[0]?.name,
        queues[0]?.mean_service,
      ]),
    };
  });
  assert.deepEqual(outcome.truths, [802, null]);
  assert.equal(outcome.cause, "service");
  assert.ok(outcome.table.includes("server-A") && !outcome.table.includes("db"));
  assert.deepEqual(outcome.means[1], outcome.means[0]);
});
