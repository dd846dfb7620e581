import { SojournError } from "./error";
import type { NamedBlob } from "./protocol";
import type { Input } from "./types";

/** A Blob reaches a worker without a copy of its bytes. */
export function named(input: Input, fallbackName: string): NamedBlob {
  if (input instanceof Blob) return { name: input instanceof File ? input.name : fallbackName, blob: input };
  if (typeof input === "string" || input instanceof ArrayBuffer || ArrayBuffer.isView(input)) {
    return { name: fallbackName, blob: new Blob([input as BlobPart]) };
  }
  const reason = `${fallbackName} is not a File, a Blob, bytes or text`;
  throw new SojournError({ kind: "option", reason, code: "bad_value", option: "" });
}

export function namedIfAny(input: Input | undefined, fallbackName: string): NamedBlob | undefined {
  return input === undefined ? undefined : named(input, fallbackName);
}
