// The module as Sojourn's own page imports it. What it adds to index.ts is not in the package.

export { failureOf } from "./error";
export * from "./index";
export { binary } from "./pool";
