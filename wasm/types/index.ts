// The module's public types. Results mirror the JSON of package engine; times are seconds.

export type * from "./detection";
export type * from "./difference";
export type * from "./fit";
export type * from "./forecast";
export type * from "./inquiry";
export type * from "./note";
export type * from "./read";
export type * from "./result";
export type * from "./simulation";
