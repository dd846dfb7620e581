// Somebody else's project, outside the checkout.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";
import type { Result } from "sojourn";
import { REAL_LOG } from "../../ui/e2e/site";

/** Only a guard against hanging, as of a process that does not exit by itself. */
const PATIENCE_MS = 600_000;

export const VERSION: string = JSON.parse(readFileSync("package.json", "utf8")).version;
export const TARBALL = resolve(`dist/sojourn-${VERSION}.tgz`);
export const LOG = resolve(REAL_LOG);

/** Made at a file's top level, it lasts until that file's tests end. */
export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), "sojourn-"));

  constructor(readonly env: Record<string, string> = {}) {
    after(() => rmSync(this.folder, { recursive: true, force: true }));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  write(name: string, text: string): void {
    writeFileSync(this.path(name), text);
  }

  /** Returns what the program printed, and fails unless it succeeded. */
  run(program: string, ...args: string[]): string {
    const env = { ...process.env, ...this.env };
    const ran = spawnSync(program, args, { cwd: this.folder, env, encoding: "utf8", timeout: PATIENCE_MS });
    assert.equal(ran.status, 0, `${program}: ${ran.error ?? ""}\n${ran.stdout}${ran.stderr}`);
    return ran.stdout;
  }

  npmInstall(...args: string[]): void {
    this.write("package.json", '{"private": true, "type": "module"}');
    this.run("npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...args);
  }

  /** Runs the body of an async function in Node, with the package as `sojourn`, and gives what it returns. */
  inNode(body: string) {
    const script = `
      import * as fs from "node:fs";
      import * as sojourn from "sojourn";
      console.log(JSON.stringify(await (async () => { ${body} })()));`;
    return JSON.parse(this.run("node", "--input-type=module", "--eval", script));
  }
}

/** The main job is a fit of LOG, whose pool of three the log does not state. */
export function assertFoundThePool({ version, queues }: Result): void {
  assert.equal(version, 1);
  assert.deepEqual(
    queues.map(({ discipline, servers }) => [discipline, servers]),
    [["fcfs", 3]],
  );
}

export function assertCredits(notices: string, ...works: string[]): void {
  assert.match(notices, /Copyright.* The Go Authors/);
  for (const work of ["gonum.org/v1/gonum", ...works]) assert.ok(notices.includes(`=\n${work}`), work);
}
