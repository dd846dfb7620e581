import { parentPort, workerData } from "node:worker_threads";
import type { WorkerHost } from "../platform";
import { borrow } from "./loans";

export const host: WorkerHost = {
  listen: (onRequest) => parentPort?.on("message", onRequest),
  reply: (message, transfer) => parentPort?.postMessage(message, transfer as ArrayBuffer[]),
  readSlice: (blob, start, end) => borrow(workerData, { blob, start, end }),
};
