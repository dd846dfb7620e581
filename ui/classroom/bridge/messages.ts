// What passes between the bridge, the Go state (state/event.go) and the lab's worker.

export interface ClassroomEvent {
  type: string;
  field?: string;
  value?: string;
  on?: boolean;
}

export type Dispatch = (event: ClassroomEvent) => void;

/** With no link, it asks for nothing. */
export interface Work {
  link: string;
  infer: boolean;
}

/** An empty string asks for nothing. */
export interface Effect {
  run?: Work;
  replace: string;
  push: string;
  copy: string;
  saveAs: string;
  save: string;
  only: string;
  focus: string;
  ticking: boolean;
}

export interface Order extends Work {
  module: WebAssembly.Module;
}

/** An event for the state, and whether the worker is now free. */
export interface Report {
  type: "news" | "refused" | "broke";
  value: string;
  last: boolean;
}
