import { exec, indexOf, slice } from "./probe/safe.ts";

/** Whether a path or address is the program's own, and so is recorded. `folder` is the main file's, in the same form. */
export function isOwnFile(name: string, folder: string): boolean {
  const rest = indexOf(name, folder) === 0 ? slice(name, folder.length) : name;
  return exec(/^(?:node|data|https?):|(?:^|[\\/])node_modules[\\/]|\.(?:json|node|wasm)$/, rest) === null;
}

export const isTypeScript = (name: string): boolean => exec(/\.[mc]?ts(?:\?|$)/i, name) !== null;

/** TypeScript lets an import name the file that it would be compiled to, or leave the ending out. */
export function typeScriptSpellings(specifier: string): string[] {
  const match = exec(/^(\.\.?\/.*?)(?:\.([mc]?)js)?$/, specifier);
  return match ? [`${match[1]}.${match[2] ?? ""}ts`, `${match[1]}/index.ts`, `${match[1]}.js`] : [];
}
