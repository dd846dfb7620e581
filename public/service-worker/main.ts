// The service worker's entry point. docs/install.md says what it promises.

import { files, pages, release, releaseNamedIn } from "./manifest";
import { openPage } from "./navigate";
import { dropUnused, keep, keepAll, kept } from "./store";

declare const self: ServiceWorkerGlobalScope;

// If any file fails, so does the install, and the previous release stays.
self.addEventListener("install", (event) => event.waitUntil(keepAll()));

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

// An idle page says which release it is of.
self.addEventListener("message", (event) => {
  // Not sooner, since a change of worker can lose the requests of a page that is loading.
  if (event.data === release) void self.skipWaiting();
  // Another program of the origin may have emptied the caches.
  event.waitUntil(dropUnused(event.data).then(keepAll));
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { scope } = self.registration;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/, "");
  // Hosts give a page up to three addresses.
  const page = [path, `${path}index.html`, `${path}.html`].find((name) => pages.includes(name));
  const owner = Object.hasOwn(files, path) ? release : releaseNamedIn(path);
  if (page && request.mode === "navigate") event.respondWith(openPage(request, page));
  else if (owner) event.respondWith(openFile(request, path, owner));
});

async function openFile(request: Request, path: string, owner: string): Promise<Response> {
  const ours = await kept(path, owner);
  if (ours) return ours;
  return Object.hasOwn(files, path) ? keep(path).catch(() => fetch(request)) : fetch(request);
}
