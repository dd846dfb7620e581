// The embedding example under Vite, with no configuration.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createInterface } from "node:readline";
import { type TestContext, test } from "node:test";
import { assertExampleWorks } from "./embedding";
import { Project, TARBALL } from "./project";

const project = new Project();
project.npmInstall(TARBALL, "vite@8.4.2");
const vite = project.path("node_modules/.bin/vite");
const example = project.read("node_modules/sojourn/dist/module/example.html");
project.write("index.html", example.replace('"./sojourn.js"', '"sojourn"'));

/** Starts one of Vite's servers, and returns its address. */
async function serve(t: TestContext, command: string): Promise<string> {
  const server = spawn(vite, [command, "--host", "127.0.0.1"], {
    cwd: project.folder,
    env: { ...process.env, NO_COLOR: "1" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  t.after(() => server.kill());
  for await (const line of createInterface(server.stdout)) {
    const [url] = /http:\/\/127\.0\.0\.1:\S+/.exec(line) ?? [];
    if (url) return url;
  }
  throw new Error(`vite ${command} ended without an address`);
}

test("it works in development, as a pre-bundled dependency", async (t) => {
  await assertExampleWorks(t, await serve(t, "dev"));
  assert.ok(existsSync(project.path("node_modules/.vite/deps/sojourn.js")));
});

test("it works when built", async (t) => {
  project.run(vite, "build");
  await assertExampleWorks(t, await serve(t, "preview"));
});
