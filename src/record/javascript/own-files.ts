import { exec } from "./probe/safe.ts";

/** Whether a path or address is the program's own, and so is recorded. */
export const isOwnFile = (name: string): boolean =>
  exec(/^(?:node|data|https?):|[\\/]node_modules[\\/]|\.(?:json|node|wasm)$/, name) === null;

export const isTypeScript = (name: string): boolean => exec(/\.[mc]?ts(?:\?|$)/i, name) !== null;

/** TypeScript lets an import name the file that it would be compiled to, or leave the ending out. */
export function typeScriptSpellings(specifier: string): string[] {
  const match = exec(/^(\.\.?\/.*?)(?:\.([mc]?)js)?$/, specifier);
  return match ? [`${match[1]}.${match[2] ?? ""}ts`, `${match[1]}/index.ts`, `${match[1]}.js`] : [];
}
