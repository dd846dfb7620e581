// Sojourn as an ES module. The engine runs in workers, and no input leaves the browser.

export { type Failure, failureOf, SojournError } from "./error";
export { Analysis } from "./fit";
export { detect, fit, predict } from "./oneshot";
export { binary, warmUp } from "./pool";
export { inspect, peek } from "./read";
export type * from "./types";
