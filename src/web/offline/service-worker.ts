// Keeps a copy of the page's folder. A file whose name has its hash comes from the copy. Any other, such as the page
// itself, comes from the network if there is one, so a visit always gets the newest release.

/** From the build. `page` is a copy of index.html, to which `scopewalk open` never adds a trace. */
declare const RELEASE: { id: string; page: string; hashed: string[]; plain: string[] };

interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

/** TypeScript's own declarations for a worker cannot be loaded beside those for a page. */
const worker = globalThis as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = worker.registration;
/** Several copies of the page may share a host. */
const PREFIX = `scopewalk ${scope} `;
/** Milliseconds to wait for a network that is there but does not answer. */
const PATIENCE = 5000;

async function install(): Promise<void> {
  const isKept = await caches.has(PREFIX + RELEASE.id);
  const cache = await caches.open(PREFIX + RELEASE.id);
  try {
    await cache.addAll(RELEASE.plain.map((name) => new Request(name, { cache: "no-cache" })));
    for (const name of RELEASE.hashed) {
      const unchanged = await caches.match(name);
      await (unchanged ? cache.put(name, unchanged) : cache.add(name));
    }
  } catch (error) {
    if (!isKept) await caches.delete(PREFIX + RELEASE.id);
    throw error;
  }
  await worker.skipWaiting();
}

/** The release before this one stays, since a tab that is open may yet ask for its parts. */
async function activate(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + RELEASE.id);
  await Promise.all(others.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function networkFirst(request: Request, name: string): Promise<Response> {
  const copy = await (await caches.open(PREFIX + RELEASE.id)).match(name, { ignoreVary: true });
  if (!copy) return fetch(request);
  const fresh = fetch(request, { cache: "no-cache" }).catch(() => undefined);
  // A server on this computer that is slow is busy, not gone, and may have a program to show.
  const isLocal = ["127.0.0.1", "localhost"].includes(location.hostname);
  const late = new Promise<undefined>((resolve) => isLocal || setTimeout(resolve, PATIENCE));
  const response = await Promise.race([fresh, late]);
  // A copy that was reached by a redirect may not answer a navigation, but its contents may.
  return response && response.status < 500 ? response : new Response(copy.body, copy);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const name = request.url.slice(scope.length).replace(/[?#].*/, "");
  if (name === "" || name === "index.html") event.respondWith(networkFirst(request, RELEASE.page));
  else if (RELEASE.plain.includes(name)) event.respondWith(networkFirst(request, name));
  else event.respondWith(caches.match(request, { ignoreVary: true }).then((copy) => copy ?? fetch(request)));
});

export {};
