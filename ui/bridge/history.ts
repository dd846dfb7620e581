// Keeps the browser's history in step with the page. An entry holds two numbers, and nothing of a log.

import type { Dispatch, Place } from "./messages";

/** Runs are numbered anew at each load, so an entry says which load it is of. */
const LOAD = performance.timeOrigin;

let moves = 0;

function runOnShow(): number {
  return history.state?.load === LOAD ? history.state.run : 0;
}

export function followHistory(dispatch: Dispatch): void {
  const visit = () => dispatch({ type: "visit", value: location.hash, run: runOnShow() });
  addEventListener("popstate", visit);
  visit();
}

export function recordPlace(place: Place): void {
  if (place.moves === moves && place.run === runOnShow() && place.fragment === location.hash) return;
  const url = place.fragment || location.pathname + location.search;
  history[place.moves === moves ? "replaceState" : "pushState"]({ load: LOAD, run: place.run }, "", url);
  moves = place.moves;
}
