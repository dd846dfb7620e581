// Has the service worker keep the site, once the page has no use for the network or the cores.

const BUSY = ["loading", "reading", "running"];

function whenIdle(): Promise<void> {
  return new Promise((resolve) => {
    const check = () => {
      if (BUSY.includes(document.body.dataset.state ?? "")) return;
      observer.disconnect();
      resolve();
    };
    const observer = new MutationObserver(check);
    observer.observe(document.body, { attributeFilter: ["data-state"] });
    check();
  });
}

async function keepOffline(): Promise<void> {
  await whenIdle();
  const registration = await navigator.serviceWorker.register(
    new URL("../service-worker.js", import.meta.url),
  );
  // This script's folder is named after its release.
  const release = import.meta.url.split("/").at(-2);
  const announce = () =>
    whenIdle().then(() => (registration.waiting ?? registration.active)?.postMessage(release));
  const watchInstall = () => registration.installing?.addEventListener("statechange", announce);
  registration.addEventListener("updatefound", watchInstall);
  navigator.serviceWorker.addEventListener("controllerchange", announce);
  watchInstall();
  await announce();
}

// Plain HTTP and some private windows have no service workers. The site then works, but only online.
keepOffline().catch(() => {});
