// What crosses between the bridge and the Go state. state/event.go and state/effect.go are the other side.

import type {
  Detection,
  Difference,
  Failure,
  FitOptions,
  Forecast,
  Inspection,
  PredictSettings,
  Preview,
  Progress,
  ReadSettings,
  RequestPath,
  Result,
  SavedSettings,
  SimulateSettings,
  Table,
} from "sojourn";

export interface FileRef {
  id: number;
  name: string;
  /** The first 64 KB. */
  head: Uint8Array;
}

/** What a view names in a data-action or data-submit attribute. The bridge only passes it on. */
export type Action = string & { readonly fromView: true };

export type PageEvent =
  | { type: Action | "ready" | "done" | "simulated"; field?: string }
  | { type: "resize"; width: number }
  | { type: "visit"; value: string; run: number }
  | { type: "toggle"; field: string; open: boolean }
  | { type: "files" | "example" | "attach"; field: string; files: FileRef[] }
  | { type: "edit" | "model-loaded"; field: string; value: string }
  | { type: "suggest" | "show"; value: string }
  | { type: "window"; from: number; until: number }
  | { type: "reading" | "fitting" | "comparing"; fraction: number }
  | { type: "preview"; preview: Preview }
  | { type: "read"; inspection: Inspection }
  | { type: "saved"; saved: SavedSettings }
  | { type: "update"; progress: Progress; result: Result }
  | { type: "renamed"; aliased: boolean; result: Result }
  | { type: "found"; request: RequestPath }
  | { type: "forecast" | "forecast-done"; forecast: Forecast }
  | { type: "compared"; difference: Difference }
  | { type: "detecting"; field: string; fraction: number }
  | { type: "detection" | "detection-done"; field: string; detection: Detection }
  | { type: "detection-failed"; field: string; failure: Failure }
  | {
      type: "failed" | "not-found" | `${"download" | "forecast" | "comparison" | "editor"}-failed`;
      failure: Failure;
    };

/** Files are given by id throughout. */
export interface Fit {
  logs: number[];
  model?: number;
  modelText?: string;
  counts?: number;
  options: FitOptions;
  read: ReadSettings;
}

export interface ForecastRequest extends PredictSettings {
  schedule?: number;
}

export interface SimulateRequest extends SimulateSettings {
  use: "analyse" | "trace" | "truth";
  model: string;
  schedule?: number;
}

export type ExportKind = Table | "model" | "analysis";

export type Effect = (
  | { type: "fit"; fit: Fit }
  | { type: "look-up"; name: string }
  | { type: "save" | "open-example"; name: string; text: string }
  | { type: "export"; name: ExportKind; question: PredictSettings; labels?: boolean }
  | { type: "load-model"; file?: number }
  | { type: "stop" | "close" | "use-aliases" | "use-names" | "drop-forecast" | "drop-comparison" | "" }
) & {
  forecast?: ForecastRequest;
  detect?: { group?: string[] };
  compare?: { before: Fit; after: Fit };
  simulate?: SimulateRequest;
  /** The id of the one section that changed, or empty. */
  only: string;
};

/** An entry of the browser's history. While `moves` stays the same, it is amended and none is added. */
export interface Place {
  fragment: string;
  run: number;
  moves: number;
}

export interface Screen {
  phase: string;
  html: string;
  title: string;
  place: Place;
}

export type Dispatch = (event: PageEvent) => void;
