/** Starts the worker that keeps a copy of the page. A browser allows one only over HTTPS or from this computer. */
export function keepForOffline(): void {
  // Without it the page works as before, while there is a network.
  navigator.serviceWorker?.register(new URL("service-worker.js", import.meta.url)).catch(() => {});
}
