// Runs one study. main.go posts the messages.

import { compileFrom } from "../../wasm/compile";
import { startGo } from "../../wasm/start";

export type News = { fraction: number } | { html: string } | { problem: string };

self.onmessage = async ({ data: args }: MessageEvent<string[]>) => {
  try {
    await startGo(await compileFrom(new URL("./studies.wasm", import.meta.url)), ...args);
    throw new Error("the study ended without a result"); // heard only if Go posted none
  } catch (error) {
    self.postMessage({ problem: (error as Error).message } satisfies News);
  }
};
