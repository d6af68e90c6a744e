// The tabs as a project: a tab named tsconfig.json or package.json counts as the file would.
import { parse } from "jsonc-parser";
import { Project, type Store, type Tsconfig } from "../../record/javascript/project/project.ts";
import type { ProgramFile } from "../sandbox/protocol.ts";

interface Config {
  extends?: string | string[];
  compilerOptions?: Tsconfig["options"] & { baseUrl?: string; paths?: Record<string, string[]> };
}

/** Merged options, and the tabs from which `baseUrl` and `paths` are counted. */
interface Merged {
  options: NonNullable<Config["compilerOptions"]>;
  base?: string;
  pathsFrom?: string;
}

export const NO_REACT =
  "The page has no React. Name a function of your own for JSX with /** @jsx h */, or run the program with the scopewalk command.";

const beside = (parent: string, specifier: string): string =>
  decodeURIComponent(new URL(specifier, `file:///${parent}`).pathname.slice(1));

/** Of the patterns in `paths` that fit, an exact one wins, and then the one with the most before its star. */
function substitutions(paths: Record<string, string[]>, specifier: string): string[] | undefined {
  if (Object.hasOwn(paths, specifier)) return paths[specifier];
  const fitting = Object.keys(paths)
    .map((pattern) => ({ pattern, ends: pattern.split("*") }))
    .filter(({ ends }) => ends.length === 2 && specifier.startsWith(ends[0]!) && specifier.endsWith(ends[1]!));
  const [best] = fitting.sort((a, b) => b.ends[0]!.length - a.ends[0]!.length);
  const middle = best && specifier.slice(best.ends[0]!.length, specifier.length - best.ends[1]!.length);
  return best && paths[best.pattern]!.map((path) => path.replace("*", () => middle!));
}

export class TabProject extends Project {
  /** The nearest package.json says that the program is made of ES modules. */
  readonly declaresModules: boolean;

  constructor(files: ProgramFile[], entry: string) {
    const textOf = (path: string): string | undefined => files.find((file) => file.path === path)?.text;
    const store: Store = { isFile: (path) => textOf(path) !== undefined, beside };
    const nearest = (name: string): string | undefined =>
      entry
        .split("/")
        .map((_, depth) => beside(entry, `./${"../".repeat(depth)}${name}`))
        .find(store.isFile);
    const path = nearest("tsconfig.json");
    super(store, path === undefined ? undefined : tsconfigOf(merged(path, textOf, [])));
    const manifest = parse(textOf(nearest("package.json") ?? "") ?? "") as { type?: string } | undefined;
    this.declaresModules = manifest?.type === "module";
  }
}

/** What it extends from a package is not in the page, and is passed over. */
function merged(path: string, textOf: (path: string) => string | undefined, outer: string[]): Merged {
  const text = outer.includes(path) ? undefined : (textOf(path) ?? textOf(`${path}.json`));
  const config = (parse(text ?? "") ?? {}) as Config;
  const own = config.compilerOptions ?? {};
  const parents = [config.extends ?? []].flat().map((each) => merged(beside(path, each), textOf, [...outer, path]));
  const last: Merged = { options: own };
  if (own.baseUrl !== undefined) last.base = beside(path, `${own.baseUrl}/`);
  if (own.paths) last.pathsFrom = path;
  return [...parents, last].reduce((all, next) => ({ ...all, ...next, options: { ...all.options, ...next.options } }));
}

function tsconfigOf({ options, base, pathsFrom }: Merged): Tsconfig {
  const aliases = (specifier: string): string[] => {
    const paths = substitutions(options.paths ?? {}, specifier) ?? (base === undefined ? [] : [specifier]);
    return paths.map((path) => beside(base ?? pathsFrom!, `./${path}`));
  };
  return { options, covers: () => true, aliases };
}
