// Chooses the release that a page opens in. Everything else follows, since a page names its release's folder.

import { release, releaseNamedIn } from "./manifest";
import { kept } from "./store";

declare const self: ServiceWorkerGlobalScope;

/** The longest that a page is held up by a silent host, and then by the download of a new release. */
const PATIENCE_MS = 5000;

/** The host's page, unless the host is out of reach or its release cannot be had whole. */
export async function openPage(request: Request, path: string): Promise<Response> {
  const ours = await kept(path);
  const asked = fetch(request, { cache: "no-cache" });
  if (!ours) return asked;
  const hosts = await patiently(asked.then(withRelease).catch(() => undefined));
  if (!hosts || hosts.response.status >= 500) return ours;
  // What names no release is a redirect, a login, or whatever has taken the site's place.
  if (!hosts.named || hosts.named === release) return hosts.response;
  const installed = await patiently(installNext().catch(() => false));
  return installed === false ? ours : hosts.response;
}

async function withRelease(response: Response) {
  return { response, named: releaseNamedIn(await response.clone().text()) };
}

async function installNext(): Promise<boolean> {
  await self.registration.update();
  const next = self.registration.installing;
  if (!next) return self.registration.waiting !== null;
  await new Promise((changed) => next.addEventListener("statechange", changed));
  return next.state !== "redundant";
}

function patiently<T>(work: Promise<T>): Promise<T | undefined> {
  return Promise.race([work, new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS))]);
}
