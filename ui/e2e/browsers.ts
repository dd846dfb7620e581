// The system's own browsers, since Playwright's builds cannot be fetched everywhere.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { type Browser, chromium } from "playwright-core";

export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: findBrowser(process.env.CHROMIUM, "chromium", "chromium-browser", "google-chrome"),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

export function findBrowser(...names: (string | undefined)[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names
    .flatMap((name) => (name ? folders.map((folder) => resolve(folder, name)) : []))
    .find((path) => existsSync(path));
  assert.ok(found, `no ${names[1]}: run build/ensure-browsers.sh`);
  return found;
}
