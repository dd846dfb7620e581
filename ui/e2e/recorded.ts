// Reads the recordings and workloads. testdata/README.md describes them, and how they are named.

import { existsSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

const elsewhere: Record<string, string> = JSON.parse(readFileSync("testdata/elsewhere.json", "utf8"));

/** Returns the text of a file such as "recordings/cpu-shared/truth.csv". */
export function recorded(name: string): string {
  const compressed = `testdata/${name}.gz`;
  const path = elsewhere[name] ?? (existsSync(compressed) ? compressed : `testdata/${name}`);
  const stored = readFileSync(path);
  return (path.endsWith(".gz") ? gunzipSync(stored) : stored).toString();
}
