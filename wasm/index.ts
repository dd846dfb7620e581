// Sojourn as an ES module. The engine runs in workers, and no input leaves the machine.

export { Analysis } from "./analysis";
export { compare } from "./compare";
export { type Failure, SojournError } from "./error";
export { inspect, peek } from "./inspect";
export { detect, fit, predict } from "./oneshot";
export { warmUp } from "./pool";
export { simulate } from "./simulate";
export type * from "./types";
