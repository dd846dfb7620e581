import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { RELEASE, SITE, SITE_FILES } from "./site";

test("all that the first analysis needs is at most 4 MB gzipped", (t) => {
  const files = SITE_FILES.filter((name) => !/(^|\/)(examples|studies|classroom)|^THIRD-PARTY/.test(name));
  assert.ok(files.includes(`${RELEASE}/sojourn.wasm`));
  const bytes = files.reduce((sum, name) => sum + gzipSync(readFileSync(`${SITE}/${name}`)).length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes <= 4_000_000, `${bytes} bytes`);
});
