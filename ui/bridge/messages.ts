// What crosses between the bridge and the Go state. state/event.go is the other side.

import type {
  Detection,
  Failure,
  Forecast,
  Inspection,
  PredictSettings,
  Preview,
  Progress,
  ReadSettings,
  RequestPath,
  Result,
} from "sojourn";

export interface FileRef {
  id: number;
  name: string;
  /** The first 64 KB. */
  head: Uint8Array;
}

export type Action =
  | "apply"
  | "stop"
  | "reset"
  | "remove-model"
  | "remove-counts"
  | "undo-corrections"
  | "look-up"
  | "ask-forecast"
  | "more"
  | "fewer"
  | "add-servers"
  | "undo-changes"
  | "remove-schedule"
  | "search"
  | "test-group";

export type PageEvent =
  | { type: Action | "ready" | "done"; field?: string }
  | { type: "resize"; width: number }
  | { type: "toggle"; field: string; open: boolean }
  | { type: "files" | "example" | "schedule"; field: string; files: FileRef[] }
  | { type: "edit"; field: string; value: string }
  | { type: "suggest"; value: string }
  | { type: "reading"; fraction: number }
  | { type: "preview"; preview: Preview }
  | { type: "read"; inspection: Inspection }
  | { type: "update"; progress: Progress; result: Result }
  | { type: "found"; request: RequestPath }
  | { type: "forecast" | "forecast-done"; forecast: Forecast }
  | { type: "detecting"; field: string; fraction: number }
  | { type: "detection" | "detection-done"; field: string; detection: Detection }
  | { type: "detection-failed"; field: string; failure: Failure }
  | { type: "failed" | "not-found" | "download-failed" | "forecast-failed"; failure: Failure };

/** Files are given by id, and 0 means "not given" throughout. */
export interface FitEffect {
  type: "fit";
  logs: number[];
  model: number;
  counts: number;
  sampleRate: number;
  set: string[];
  timeLimit: number;
  read: ReadSettings;
}

export interface ForecastRequest extends PredictSettings {
  schedule: number;
}

export type Effect = (
  | FitEffect
  | { type: "look-up"; id: string }
  | { type: "stop" | "drop-forecast" | "close" | "" }
) & {
  forecast?: ForecastRequest;
  detect?: { group: string[] };
  /** The id of the one section that changed, or empty. */
  only: string;
};

export type Dispatch = (event: PageEvent) => void;
