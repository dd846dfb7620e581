import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

test("all that the first analysis needs is at most 3 MB gzipped", (t) => {
  const files = readdirSync("dist/site").filter((name) => !/^(examples|studies|classroom)/.test(name));
  assert.ok(files.includes("sojourn.wasm"));
  const bytes = files.reduce((sum, name) => sum + gzipSync(readFileSync(`dist/site/${name}`)).length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes <= 3_000_000, `${bytes} bytes`);
});
