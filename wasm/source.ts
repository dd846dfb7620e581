import { host } from "host/worker";
import type { NamedBlob } from "./protocol";

/** A slice costs a trip to another thread or process, so slices are larger than Go's reads. */
const SLICE_BYTES = 1 << 20;

/** Reads a file synchronously, as Go's io.Reader must, holding one slice at a time. */
export class Source {
  readonly name: string;
  readonly size: number;
  #blob: Blob;
  #onSlice: ((bytes: number) => void) | undefined;
  #offset = 0;
  #unread = new Uint8Array();

  constructor(file: NamedBlob, onSlice?: (bytes: number) => void) {
    this.name = file.name;
    this.size = file.blob.size;
    this.#blob = file.blob;
    this.#onSlice = onSlice;
  }

  /** Returns up to `most` bytes: none at the end, and null if the file cannot be read. */
  read(most: number): Uint8Array | null {
    if (this.#unread.length === 0 && this.#offset < this.#blob.size) {
      const end = Math.min(this.#offset + SLICE_BYTES, this.#blob.size);
      try {
        this.#unread = new Uint8Array(host.readSlice(this.#blob, this.#offset, end));
      } catch {
        return null;
      }
      this.#onSlice?.(end - this.#offset);
      this.#offset = end;
    }
    const chunk = this.#unread.subarray(0, most);
    this.#unread = this.#unread.subarray(chunk.length);
    return chunk;
  }
}
