import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { assertFoundThePool, LOG, Project } from "./project";
import { publishToGit } from "./repository";

const repository = publishToGit();
const project = new Project();

test("npm installs the package from a git URL", () => {
  project.npmInstall("--allow-git=root", `git+${repository}`);
  assertFoundThePool(project.inNode(`return sojourn.fit(await fs.openAsBlob(${JSON.stringify(LOG)}))`));
});

test("without Go, the build that npm runs says what it needs", () => {
  const { status, stderr } = spawnSync(process.execPath, ["build/prepare.js"], {
    env: { PATH: project.folder },
  });
  assert.equal(status, 1);
  assert.match(stderr.toString(), /needs Go 1\.26/);
});
