// The Go module, fetched from a local repository that stands in for its own.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertFoundThePool, LOG, Project, VERSION } from "./project";
import { publishToGit } from "./repository";

const OWNER = "github.com/sojourn";
const MODULE = `${OWNER}/sojourn`;

const home = new Project();
home.write("gitconfig", `[url "${publishToGit()}"]\n\tinsteadOf = https://${MODULE}\n`);
const [downloads, proxy] = home.run("go", "env", "GOMODCACHE", "GOPROXY").trim().split("\n");
const project = new Project({
  GIT_CONFIG_GLOBAL: home.path("gitconfig"),
  GIT_ALLOW_PROTOCOL: "file",
  GOPRIVATE: OWNER,
  GOBIN: home.path("bin"),
  // A cache of its own, since this version is not the real one. The machine's cache serves the dependencies.
  GOMODCACHE: home.path("modules"),
  GOPROXY: `file://${downloads}/cache/download,${proxy}`,
  // As `make dist` compiles, so that its work is reused.
  GOFLAGS: "-trimpath -modcacherw",
  CGO_ENABLED: "0",
});

test("go install gives the command", () => {
  project.run("go", "install", `${MODULE}/cmd/sojourn@latest`);
  const command = home.path("bin/sojourn");
  assert.ok(project.run(command, "--version").includes(VERSION));
  assertFoundThePool(JSON.parse(project.run(command, "fit", "--json", LOG)));
});

test("the manual's Go program imports the engine", () => {
  const [, program = ""] = /```go\n(.*?)```/s.exec(readFileSync("docs/install.md", "utf8")) ?? [];
  project.write("main.go", program);
  project.run("go", "mod", "init", "example.invalid/embed");
  project.run("go", "get", `${MODULE}/engine`);
  assertFoundThePool(JSON.parse(project.run("go", "run", ".", LOG)));
});
