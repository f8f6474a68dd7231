// @ts-check
/// <reference lib="webworker" />
// Keeps a copy of the page, so that it works offline. `cargo xtask web` fills in the blanks.
"use strict";

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PAGE = worker.registration.scope;
/** Its name changes with its contents, so a copy of a file in it is never out of date. */
const FOLDER = "{{folder}}";
const FILES = "{{files}}".split(" ").map((name) => `${PAGE}${FOLDER}/${name}`);
/** A host may have unosim in several folders, whose caches share one list. */
const PREFIX = `unosim ${PAGE} `;
/** After this a bad connection counts as none. */
const PATIENCE_MS = 3000;

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname;
  if (address === PAGE || address === `${PAGE}index.html`) {
    event.respondWith(newestPage(event.request));
  } else if (FILES.includes(address)) {
    event.respondWith(copyOf(address).then((copy) => copy ?? fetch(event.request)));
  }
});

async function install() {
  const page = await fetch(`${PAGE}index.html`, { cache: "no-cache" });
  const text = await page.text();
  if (!page.ok || !text.includes(FOLDER)) {
    throw new Error("the host has another version of the page");
  }
  const cache = await caches.open(PREFIX + FOLDER);
  await cache.addAll(FILES);
  // A new response, since one that a host has redirected can't answer a navigation.
  await cache.put(PAGE, new Response(text, { headers: { "Content-Type": "text/html" } }));
  await worker.skipWaiting();
}

async function activate() {
  const names = await caches.keys();
  const old = names.filter((name) => name.startsWith(PREFIX) && name !== PREFIX + FOLDER);
  await Promise.all(old.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {string} address */
function copyOf(address) {
  return caches.match(address, { cacheName: PREFIX + FOLDER, ignoreVary: true });
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function newestPage(request) {
  const fetched = fetch(request, { cache: "no-cache" });
  /** @type {Promise<undefined>} */
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const answer = await Promise.race([fetched.catch(() => undefined), late]);
  return answer && answer.status < 400 ? answer : ((await copyOf(PAGE)) ?? fetched);
}
