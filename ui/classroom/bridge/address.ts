// Keeps the address's fragment in step with the screen.

import type { Dispatch, Effect } from "./messages";

/** Safari throws if the history is written a hundred times in ten seconds, which a slider could do. */
const REPLACE_EVERY_MS = 110;

let pending: ReturnType<typeof setTimeout> | undefined;

export function followAddress(dispatch: Dispatch): void {
  const open = () => {
    clearTimeout(pending);
    dispatch({ type: "open", value: location.hash.slice(1) });
  };
  window.addEventListener("hashchange", open);
  open();
}

export function writeAddress({ replace, push, copy }: Effect, dispatch: Dispatch): void {
  if (push) history.pushState(null, "", `#${push}`);
  if (replace) {
    clearTimeout(pending);
    pending = setTimeout(() => history.replaceState(null, "", `#${replace}`), REPLACE_EVERY_MS);
  }
  if (copy) void copyLink(copy).then((on) => dispatch({ type: "copied", on }));
}

/** There is no clipboard on a page that is served over plain HTTP. */
async function copyLink(fragment: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(new URL(`#${fragment}`, location.href).href);
    return true;
  } catch {
    return false;
  }
}
