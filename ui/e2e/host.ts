// The plainest static host: it serves under a sub-path, and has no type for WebAssembly.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const SUB_PATH = "/some/where/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** Gives nothing for a file that is not found. If it rejects, the connection is cut. */
export type Files = (path: string) => Promise<Buffer | string | undefined>;

export function filesIn(folder: string): Files {
  return (path) => readFile(join(folder, path)).catch(() => undefined);
}

export class Host {
  #server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "", this.url);
    const path = pathname.replace(/\/$/, "/index.html");
    try {
      const body = path.startsWith(SUB_PATH) ? await this.files(path.slice(SUB_PATH.length)) : undefined;
      const type = TYPES[extname(path)] ?? "application/octet-stream";
      response.writeHead(body ? 200 : 404, { "Content-Type": type, ...this.headers }).end(body);
    } catch {
      response.destroy();
    }
  });

  constructor(
    public files: Files,
    readonly headers: Record<string, string> = {},
  ) {}

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}${SUB_PATH}`;
  }

  start(): Promise<this> {
    return new Promise((listening) => this.#server.listen(0, "127.0.0.1", () => listening(this)));
  }

  stop = (): void => {
    this.#server.close().closeAllConnections();
  };
}
