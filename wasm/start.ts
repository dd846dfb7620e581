import "wasm_exec";

/** Runs a Go binary on this thread, until its main blocks or ends. */
export async function startGo(module: WebAssembly.Module, ...args: string[]): Promise<void> {
  const go = new Go();
  go.argv.push(...args);
  void go.run(await WebAssembly.instantiate(module, go.importObject));
}
