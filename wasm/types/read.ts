// What reading takes and gives.

import type { Note } from "./note";

/** A file's contents. A string is the text itself, not a path. */
export type Input = Blob | ArrayBuffer | Uint8Array | string;

export type Role =
  "task" | "queue" | "tier" | "arrival" | "departure" | "duration" | "counter" | "date" | "class" | "outcome";

/** How to read the files. Each has the meaning of the command's flag of the same name. */
export interface ReadSettings {
  /** One of `Preview.formats`. */
  format?: string;
  /** nginx's log_format, or Apache's LogFormat. */
  logFormat?: string;
  /** The name of the column that plays each role, or "-" for none. */
  columns?: Partial<Record<Role, string>>;
  unit?: "s" | "ms" | "us" | "ns";
  dateOrder?: "dmy" | "mdy";
  /** The field whose values are the classes, or "none". */
  classBy?: string;
  /** Routes such as "/users/{name}/repos" or "/assets/*". */
  class?: string[];
  exclude?: string[];
  from?: string;
  until?: string;
  sampleRate?: number;
}

export interface PeekOptions extends ReadSettings {
  /** Aborting ends the work at once and rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface InspectOptions extends PeekOptions {
  counts?: Input;
  /** Called when reading ends, well or not, with the start of the log at fault or else of the first. */
  onPreview?: (preview: Preview) => void;
  /** Called with the share of the input's bytes that has been read. */
  onReading?: (fraction: number) => void;
}

/** The start of a file, and what the engine makes of it. */
export interface Preview {
  file: string;
  /** Empty if unknown. */
  format: string;
  /** Every format that the engine knows. */
  formats: string[];
  /** The first few, cut short. */
  lines: string[];
  /** With `rows`, empty unless the file can be split as a table. */
  columns: string[];
  rows: string[][];
  /** The column that plays each role if the file is read as a table. */
  roles: Partial<Record<Role, string>>;
  /** Of the duration or else the times; empty if not known. */
  unit: string;
}

export interface ClassCount {
  name: string;
  requests: number;
}

export interface Inspection {
  version: number;
  format: string;
  requests: number;
  tasks: number;
  jobs: number;
  queues: string[];
  mean_response: number;
  /** From the first entry to the last exit. */
  span: number;
  /** Of the first entry, after that of the files; 0 without a window. */
  offset: number;
  /** The step of the input's times; 0 if unknown. */
  resolution: number;
  sample_rate: number;
  /** The most frequent first. */
  classes: ClassCount[];
  outcomes: Record<string, number>;
  skipped: Record<string, number>;
  /** The texts of `notes`. */
  warnings: string[];
  notes: Note[];
}
