import { each, exec, indexOf, slice } from "./probe/safe.ts";

/** Which files are recorded. All paths are real and absolute. */
export interface Selection {
  /** Always recorded. */
  main: string;
  /** The main file's, with a separator at its end. */
  folder: string;
  include: string[];
  exclude: string[];
}

/** The innermost of `places` that holds the file, or is it. Empty if there is none. */
export function placeAround(path: string, places: string[]): string {
  let found = "";
  each(places, (place) => {
    const holds = indexOf(path, place) === 0 && exec(/^(?:[\\/]|$)/, slice(path, place.length)) !== null;
    if ((holds || place === "/") && place.length > found.length) found = place;
  });
  return found;
}

/** Whether a file is the program's own, and so is recorded. */
export function isOwnFile(path: string, { main, folder, include, exclude }: Selection): boolean {
  if (path === main) return true;
  if (exec(/^(?:node|data|https?):|\.(?:json|node|wasm)$/, path)) return false;
  const included = placeAround(path, include).length;
  const excluded = placeAround(path, exclude).length;
  if (included + excluded > 0) return included > excluded;
  return !isInPackage(indexOf(path, folder) === 0 ? slice(path, folder.length) : path);
}

export const isInPackage = (path: string): boolean => exec(/(?:^|[\\/])node_modules[\\/]/, path) !== null;

/** Whether a path or address is that of TypeScript or JSX, which no engine can be given as it is. */
export const isCompiled = (name: string): boolean => exec(/\.(?:[mc]?ts|[jt]sx)(?:[?#]|$)/i, name) !== null;
