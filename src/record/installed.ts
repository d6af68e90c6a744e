import { fileURLToPath } from "node:url";

/** A file that the build puts in dist/. This module is either bundled into that folder, or run from src/record/. */
export function installedFile(name: string): string {
  const folder = import.meta.url.endsWith(".ts") ? "../../dist/" : "./";
  return fileURLToPath(new URL(folder + name, import.meta.url));
}
