import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { CallerHost } from "../platform";
import type { Reply } from "../protocol";
import { Lender } from "./loans";

export const host: CallerHost = {
  cores: availableParallelism,

  spawn(onReply, onDeath) {
    const { line, lend } = new Lender();
    const worker = new Worker(new URL("./sojourn-node-worker.js", import.meta.url), {
      workerData: line,
      transferList: [line.port],
      execArgv: [], // some of the caller's flags, such as --input-type, would stop it from starting
    });
    // A worker keeps the process alive only while it owes an answer.
    let owed = 0;
    worker.on("message", (reply: Reply) => {
      if (!("reading" in reply) && --owed === 0) worker.unref();
      onReply(reply);
    });
    worker.on("messageerror", () => onDeath("its answer was lost"));
    worker.on("error", (error) => onDeath(error.message));
    worker.on("exit", (code) => onDeath(`it exited with status ${code}`));
    return {
      send({ call, args }, transfer) {
        worker.postMessage({ call, args: lend(args) }, transfer as ArrayBuffer[]);
        if (owed++ === 0) worker.ref();
      },
      terminate: () => void worker.terminate(),
    };
  },

  compileBinary: async () => WebAssembly.compile(await readFile(new URL("./sojourn.wasm", import.meta.url))),
};
