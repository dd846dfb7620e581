// What npm runs to build the package, as when it is installed from git. It is JavaScript because nothing is built yet.

import { spawnSync } from "node:child_process";

const { error, status } = spawnSync("go", ["run", "./build/module", "dist/module"], { stdio: "inherit" });
if (error) {
  console.error(
    `Building Sojourn from source needs Go 1.26 or later on the PATH (${error.message}).\n` +
      "Install it from https://go.dev/dl/, or install Sojourn's npm tarball, which is already built.",
  );
}
process.exitCode = status ?? 1;
