// A cache per release. Only what the manifest lists is ever written, and only after a check that it is this release's.

import { files, onFirstUse, pages, release, releaseNamedIn } from "./manifest";

declare const self: ServiceWorkerGlobalScope;

const { scope } = self.registration;
/** Copies of the site under other paths share the origin's caches. */
const PREFIX = `sojourn ${scope} `;
const cacheName = PREFIX + release;

/** A tab that was opened before this release asks for the files of its own. */
export function kept(path: string, owner = release): Promise<Response | undefined> {
  return caches.match(scope + path, { cacheName: PREFIX + owner, ignoreVary: true });
}

export async function keep(path: string): Promise<Response> {
  const response = await (pages.includes(path) ? downloadPage(path) : downloadFile(path));
  await (await caches.open(cacheName)).put(scope + path, response.clone());
  return response;
}

/** Fetches what is missing: one file at a time, to leave the page its bandwidth, and the pages last. */
export async function keepAll(): Promise<void> {
  for (const path of [...Object.keys(files), ...pages]) {
    if (!onFirstUse.includes(path) && !(await kept(path))) await keep(path);
  }
}

/** Drops every release but this one and that of the tab that asks, unless another tab may be using it. */
export async function dropUnused(releaseOfTab: string): Promise<void> {
  const names = await caches.keys();
  const tabs = await self.clients.matchAll({ includeUncontrolled: true });
  if (tabs.filter(({ url }) => url.startsWith(scope)).length > 1) return;
  if (self.registration.installing || self.registration.waiting) return;
  const inUse = [cacheName, PREFIX + releaseOfTab];
  const unused = names.filter((name) => name.startsWith(PREFIX) && !inUse.includes(name));
  await Promise.all(unused.map((name) => caches.delete(name)));
}

/** The HTTP cache is tried first, since the page has just fetched the largest files. */
function downloadFile(path: string): Promise<Response> {
  const checked = { integrity: files[path], priority: "low" } as const;
  return fetch(scope + path, checked).catch(() => fetch(scope + path, { ...checked, cache: "reload" }));
}

/** A page is checked by the release that it names, since some hosts rewrite HTML. */
async function downloadPage(path: string): Promise<Response> {
  const response = await fetch(scope + path, { cache: "reload" });
  const html = await response.text();
  if (!response.ok || releaseNamedIn(html) !== release) throw new Error(`${path} is not that of ${release}`);
  // A new response, because one that was redirected may not answer a navigation.
  return new Response(html, { headers: response.headers });
}
