// Sojourn as an ES module. The engine runs in workers, and no input leaves the browser.

export { Analysis } from "./analysis";
export { compare } from "./compare";
export { type Failure, failureOf, SojournError } from "./error";
export { detect, fit, predict } from "./oneshot";
export { binary, warmUp } from "./pool";
export { inspect, peek } from "./read";
export { simulate } from "./simulate";
export type * from "./types";
