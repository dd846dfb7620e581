// The archives of `make dist`, unpacked by the system's own tools.

import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { analyseExample, newHost, newPage, settled } from "../../ui/e2e/harness";
import { filesIn } from "../../ui/e2e/host";
import { assertCredits, assertFoundThePool, LOG, Project, VERSION } from "./project";

const project = new Project();

function unpack(name: string, extension: string, ...credited: string[]): void {
  const archive = resolve(`dist/sojourn-${VERSION}-${name}${extension}`);
  mkdirSync(project.path(name));
  if (extension === ".zip") project.run("unzip", "-q", archive, "-d", name);
  else project.run("tar", "-xzf", archive, "-C", name);
  assert.match(project.read(`${name}/LICENSE.txt`), /The Sojourn authors/);
  assertCredits(project.read(`${name}/THIRD-PARTY-NOTICES.txt`), ...credited);
}

test("the site's zip works under a sub-path of a plain static server", async (t) => {
  unpack("site", ".zip", "uplot", "idiomorph");
  const host = await newHost(t, filesIn(project.folder));
  const page = await newPage(t, { serviceWorkers: "allow" });
  await page.goto(`${host.url}site/`);
  await settled(page, "empty");
  await analyseExample(page);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
});

test("each system's archive has a command for it, and this machine's runs", () => {
  for (const target of ["linux-amd64", "linux-arm64", "darwin-amd64", "darwin-arm64", "windows-amd64"]) {
    const [system, processor] = target.split("-");
    const [extension, command] = system === "windows" ? [".zip", "sojourn.exe"] : [".tar.gz", "sojourn"];
    unpack(target, extension, "github.com/spf13/cobra");
    const built = project.run("go", "version", "-m", `${target}/${command}`);
    assert.match(built, new RegExp(`GOARCH=${processor}\\b.*GOOS=${system}\\b`, "s"));
  }
  const here = project.run("go", "env", "GOOS", "GOARCH").trim().replace("\n", "-");
  const command = project.path(`${here}/sojourn`);
  assert.equal(project.run(command, "--version"), `sojourn version v${VERSION}\n`);
  assertFoundThePool(JSON.parse(project.run(command, "fit", "--json", LOG)));
});
