// Which of the project's files a specifier means.
import { folderOf, parentFolder, type Project } from "../project.ts";

const SCRIPT = /\.[cm]?[jt]s$/;
/** What Node, TypeScript or a bundler may add to a specifier. Some cannot be read here, but they do compete. */
const ENDINGS = [".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx", ".json", ".node", ".vue"];

/** Undefined for a package or an alias, and wherever two tools could pick different files. */
export function locate(project: Project, importer: string, specifier: string): string | undefined {
  if (!/^\.\.?(?:\/|$)/.test(specifier) || /[?#%\\]/.test(specifier)) return undefined;
  let folder = folderOf(importer);
  const steps = specifier.split("/");
  const name = /^\.{0,2}$/.test(steps.at(-1)!) ? "" : steps.pop()!;
  for (const step of steps) {
    if (step === "..") folder = parentFolder(folder);
    else if (step !== "." && step !== "") folder += `${step}/`;
  }
  const [path, ...rivals] = candidates(project, importer, folder, name).filter((each) => project.has(each));
  return path && rivals.length === 0 && SCRIPT.test(path) && !/\.d\.[cm]?ts$/.test(path) ? path : undefined;
}

function candidates(project: Project, importer: string, folder: string, name: string): string[] {
  const path = folder + name;
  const inside = (base: string): string[] => [`${base}package.json`, ...ENDINGS.map((end) => `${base}index${end}`)];
  if (name === "") return inside(folder);
  // TypeScript names a file by what it compiles to.
  if (/\.[cm]?js$/.test(name) && /\.[cm]?ts$/.test(importer))
    return [path, path.replace(/js$/, "ts"), path.replace(/js$/, "tsx")];
  const isFile = project.has(path) && !project.has(`${path}/`);
  return isFile || SCRIPT.test(name) ? [path] : [...ENDINGS.map((end) => path + end), ...inside(`${path}/`)];
}
