// Runs one study. main.go posts the messages.

import "wasm_exec";

export type News = { fraction: number } | { html: string } | { problem: string };

self.onmessage = async ({ data: args }: MessageEvent<string[]>) => {
  try {
    const response = await fetch(new URL("./studies.wasm", import.meta.url));
    if (!response.ok) throw new Error(`studies.wasm did not load (HTTP ${response.status})`);
    const go = new Go();
    go.argv.push(...args);
    await go.run((await WebAssembly.instantiate(await response.arrayBuffer(), go.importObject)).instance);
    throw new Error("the study ended without a result"); // heard only if Go posted none
  } catch (error) {
    self.postMessage({ problem: (error as Error).message } satisfies News);
  }
};
