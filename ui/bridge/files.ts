// The files that the user has chosen. The Go state knows them by id.

import type { FitOptions } from "sojourn";
import type { FileRef, Fit } from "./messages";

const HEAD_BYTES = 64 * 1024;

const chosen: File[] = [];

export async function register(file: File): Promise<FileRef> {
  // An unreadable file gets an empty head; reading it in earnest then says what is wrong.
  const head = await file
    .slice(0, HEAD_BYTES)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  return { id: chosen.push(file), name: file.name, head: new Uint8Array(head) };
}

export function fileWithId(id = 0): File | undefined {
  return chosen[id - 1];
}

export function inputOf(fit: Fit): File[] {
  return fit.logs.flatMap((id) => fileWithId(id) ?? []);
}

export function optionsOf({ read, options, model, modelText, counts }: Fit): FitOptions {
  return { ...read, ...options, model: modelText ?? fileWithId(model), counts: fileWithId(counts) };
}

export async function fetchExample(name: string): Promise<File> {
  const response = await fetch(new URL(`./examples/${name}`, import.meta.url));
  if (!response.ok) throw new Error(`the example ${name} did not load (HTTP ${response.status})`);
  return new File([await response.blob()], name);
}

export function save(blob: Blob, name: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  // The browser may not have started reading it when click returns.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
