// A static web host of the tests' own.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export type Files = Map<string, string | Uint8Array>;

export const builtPage = (): Files =>
  new Map(readdirSync("dist/web").map((name) => [name, readFileSync(join("dist/web", name))]));

/** Serves files under a sub-path. They may change while it runs, and it may be started again at the same address. */
export async function host(files: Files = builtPage()) {
  const requested: string[] = [];
  const server = createServer(({ url }, response) => {
    const name = url!.replace(/^\/course\/|\?.*/g, "") || "index.html";
    requested.push(name);
    const headers = { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream", "Cache-Control": "no-store" };
    response.writeHead(files.has(name) ? 200 : 404, headers).end(files.get(name));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    address: `http://127.0.0.1:${port}/course/`,
    files,
    requested,
    stop: () => new Promise((resolve) => (server.close(resolve), server.closeAllConnections())),
    restart: () => once(server.listen(port, "127.0.0.1"), "listening"),
  };
}
