import type { WorkerHost } from "../platform";

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

export const host: WorkerHost = {
  listen(onRequest) {
    self.onmessage = (event) => onRequest(event.data);
  },
  reply: (message, transfer = []) => self.postMessage(message, { transfer }),
  readSlice: (blob, start, end) => new FileReaderSync().readAsArrayBuffer(blob.slice(start, end)),
};
