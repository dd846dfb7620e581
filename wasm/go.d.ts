// Go's wasm_exec.js, which the build takes from the toolchain.
declare module "wasm_exec";

declare class Go {
  /** What the program finds in os.Args. */
  argv: string[];
  importObject: WebAssembly.Imports;
  /** Runs main until it blocks; the promise settles only if the program exits. */
  run(instance: WebAssembly.Instance): Promise<void>;
}
