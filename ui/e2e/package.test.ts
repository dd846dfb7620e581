// The npm tarball, installed outside the checkout. Each script in Node has to exit by itself.

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { test } from "node:test";
import { assertExampleWorks } from "../../build/installs/embedding";
import { assertCredits, assertFoundThePool, LOG, Project, TARBALL } from "../../build/installs/project";
import { newHost, SAMPLED } from "./harness";
import { filesIn } from "./host";

const FILES = "node_modules/sojourn/dist/module";

const project = new Project();
project.npmInstall(TARBALL);

test("the package exports what is promised, and credits what it includes", () => {
  const promised = "Analysis SojournError compare detect fit inspect peek predict simulate warmUp";
  assert.deepEqual(project.inNode("return Object.keys(sojourn)"), promised.split(" "));
  assertCredits(project.read(`${FILES}/THIRD-PARTY-NOTICES.txt`));
});

test("the embedding example works from a plain script tag", async (t) => {
  assert.ok(project.read(`${FILES}/example.html`).trim().split("\n").length <= 20);
  const host = await newHost(t, filesIn(project.path(FILES)));
  await assertExampleWorks(t, `${host.url}example.html`);
});

test("Node reads a Buffer, and a file on disk in slices", () => {
  const rows = Array.from({ length: 150_000 }, (_, i) => `${i},${i}.5\n`);
  project.write("large.csv", `arrival,departure\n${rows.join("")}`);
  const { result, tasks, fractions, failures } = project.inNode(`
    await sojourn.warmUp();
    const fractions = [];
    const file = new File([await fs.openAsBlob("large.csv")], "large.csv");
    const { tasks } = await sojourn.inspect(file, { onReading: (fraction) => fractions.push(fraction) });
    fs.appendFileSync("large.csv", "0,1");
    const failure = (input) => sojourn.inspect(input).catch((error) => error.failure.kind);
    const failures = [await failure(file), await failure({})];
    return { result: await sojourn.fit(fs.readFileSync(${JSON.stringify(LOG)})), tasks, fractions, failures };`);
  assertFoundThePool(result);
  assert.equal(tasks, rows.length);
  assert.deepEqual([fractions.length, fractions.at(-1)], [3, 1]);
  assert.deepEqual(failures, ["input", "option"]);
});

test("Node streams draws, aborts, simulates, forecasts and detects", () => {
  const outcome = project.inNode(`
    const [trace, model] = await Promise.all(${JSON.stringify(SAMPLED.map((path) => resolve(path)))}.map((path) => fs.openAsBlob(path)));
    const controller = new AbortController();
    const onUpdate = ({ draws }) => draws[0]?.meanService.length > 0 && controller.abort("enough");
    const aborted = await sojourn.fit(trace, { model, chains: 2, signal: controller.signal, onUpdate }).catch(String);

    const queue = JSON.stringify({ queues: [{ name: "db", discipline: "fcfs", mean: 0.1 }] });
    const { trace: log } = await sojourn.simulate(queue, { rate: 4, tasks: 300 });
    const neverClosed = new sojourn.Analysis(log, { model: queue });
    return {
      aborted,
      rows: (await (await neverClosed.csv("jobs")).text()).trim().split("\\n").length,
      stable: (await sojourn.predict(log, { model: queue, rate: 20 })).stable,
      found: (await sojourn.detect(log, { model: queue })).found,
    };`);
  assert.deepEqual(outcome, { aborted: "enough", rows: 301, stable: false, found: false });
});

test("the types check under both of TypeScript's resolutions", () => {
  project.write(
    "use.ts",
    `import { openAsBlob, readFileSync } from "node:fs";
    import { fit, type Result, SojournError } from "sojourn";
    const result: Result = await fit([readFileSync("a.log"), await openAsBlob("b.log")], { unit: "ms" });
    export const wait: number | undefined = result.queues[0]?.mean_wait.high;
    export const line = (error: unknown) => error instanceof SojournError && error.failure.line;
    // @ts-expect-error: there is no such unit
    await fit("", { unit: "days" });`,
  );
  const tsc = [
    resolve("node_modules/.bin/tsc"),
    "use.ts",
    "--strict",
    "--noEmit",
    "--target",
    "es2022",
  ] as const;
  const nodeTypes = ["--types", "node", "--typeRoots", resolve("node_modules/@types")];
  assert.equal(project.run(...tsc, ...nodeTypes, "--module", "nodenext", "--lib", "es2023"), "");
  assert.equal(project.run(...tsc, ...nodeTypes, "--module", "esnext", "--moduleResolution", "bundler"), "");
});
