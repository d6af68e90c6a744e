// The outside tools that tests need: how each is found, and which Debian packages hold it.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

export interface Tool {
  /** The environment variable that gives its path. A tool that scopewalk itself takes from PATH has none. */
  setting?: string;
  /** Its names on PATH, the best first. */
  names: string[];
  /** Where it usually is when it is not on PATH. */
  places?: Partial<Record<NodeJS.Platform, string[]>>;
  /** Debian's packages. */
  packages: string[];
  /** The only systems on which it is of use. */
  only?: { platform: NodeJS.Platform; arch?: NodeJS.Architecture };
  /** Tries a file that has the right name. */
  examine?(path: string): Finding;
}

/** `lack` is a phrase that follows the tool's name. */
export type Finding = { path: string; lack?: undefined } | { path?: undefined; lack: string };

const OLDEST_GCC = 12;
const OLDEST_GDB = 13;
const OLDEST_PYTHON_MINOR = 11;
const LINUX = { platform: "linux" } as const;
const X86_LINUX = { platform: "linux", arch: "x64" } as const;

const macApps = (...paths: string[]): string[] =>
  paths.flatMap((path) => [join("/Applications", path), join(homedir(), "Applications", path)]);

const windowsApps = (...paths: string[]): string[] =>
  ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"]
    .flatMap((name) => process.env[name] ?? [])
    .flatMap((folder) => paths.map((path) => join(folder, path)));

/** Empty if the program fails. */
function outputOf(path: string, ...args: string[]): string {
  const { status, stdout } = spawnSync(path, args, { encoding: "utf8" });
  return status === 0 ? stdout.trim() : "";
}

function gnuTool(name: string, oldest: number, packages: string[]): Tool {
  const examine = (path: string): Finding => {
    const title = outputOf(path, "--version").split("\n")[0]!;
    const major = Number(/(\d+)\.\d+/.exec(title.replace(/\(.*?\)/g, ""))?.[1]);
    if (major >= oldest && !title.includes("clang")) return { path };
    return { lack: `must be GNU's, version ${oldest} or later, and ${path} is "${title}"` };
  };
  return { names: [name], packages, only: X86_LINUX, examine };
}

/** Finds the interpreter's own file, since a launcher in front of it (pyenv's) would slow every test. */
function pythonWith(module: string, packages: string[]): Tool {
  const question = `import sys, ${module}; assert sys.version_info >= (3, ${OLDEST_PYTHON_MINOR}); print(sys.executable)`;
  return {
    names: ["python3", "python", "py"],
    places: {
      darwin: [
        "/opt/homebrew/bin/python3",
        "/usr/local/bin/python3",
        "/Library/Frameworks/Python.framework/Versions/Current/bin/python3",
      ],
      win32: windowsApps("Programs/Python/Launcher/py.exe"),
    },
    packages,
    examine(path) {
      const executable = outputOf(path, "-c", question);
      const wanted = `Python 3.${OLDEST_PYTHON_MINOR} or later${module === "sys" ? "" : ` with ${module}`}`;
      return executable ? { path: executable } : { lack: `needs ${wanted}, which ${path} is not` };
    },
  };
}

const TABLE = {
  python3: { setting: "SCOPEWALK_PYTHONS", ...pythonWith("sys", ["python3"]) },
  numpy: { setting: "SCOPEWALK_NUMPY_PYTHON", ...pythonWith("numpy", ["python3-numpy"]) },
  pytest: { setting: "SCOPEWALK_PYTEST_PYTHON", ...pythonWith("pytest", ["python3-pytest"]) },
  pandas: { setting: "SCOPEWALK_PANDAS_PYTHON", ...pythonWith("pandas", ["python3-pandas"]) },
  gcc: gnuTool("gcc", OLDEST_GCC, ["gcc", "libc6-dev"]),
  "g++": gnuTool("g++", OLDEST_GCC, ["g++"]),
  gdb: gnuTool("gdb", OLDEST_GDB, ["gdb"]),
  make: { names: ["make"], packages: ["make"] },
  git: { names: ["git"], packages: ["git"] },
  neovim: { names: ["nvim"], packages: ["neovim"] },
  "pre-commit": { names: ["pre-commit"], packages: ["pre-commit"] },
  sh: { names: ["sh"], packages: ["dash"] },
  chromium: {
    setting: "SCOPEWALK_CHROMIUM",
    names: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"],
    places: {
      darwin: macApps("Chromium.app/Contents/MacOS/Chromium", "Google Chrome.app/Contents/MacOS/Google Chrome"),
      win32: windowsApps(
        "Chromium/Application/chrome.exe",
        "Google/Chrome/Application/chrome.exe",
        "Microsoft/Edge/Application/msedge.exe",
      ),
    },
    packages: ["chromium", "chromium-headless-shell"],
  },
  firefox: {
    setting: "SCOPEWALK_FIREFOX",
    names: ["firefox-esr", "firefox"],
    places: {
      darwin: macApps("Firefox.app/Contents/MacOS/firefox"),
      win32: windowsApps("Mozilla Firefox/firefox.exe"),
    },
    packages: ["firefox-esr"],
  },
  webkit: { setting: "SCOPEWALK_WEBKIT", names: ["WebKitWebDriver"], packages: ["webkit2gtk-driver"], only: LINUX },
  xvfb: { names: ["Xvfb"], packages: ["xvfb"], only: LINUX },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TABLE;
export const TOOLS: Record<ToolName, Tool> = TABLE;
export const TOOL_NAMES = Object.keys(TOOLS) as ToolName[];

/** Whether an environment variable is on. */
export const isSet = (name: string): boolean => !["", "0", "false"].includes(process.env[name] ?? "");

/** Every file on PATH that has one of the names. */
export function onPath(...names: string[]): string[] {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const ending = process.platform === "win32" ? ".exe" : "";
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name + ending)));
  return paths.filter((path) => existsSync(path) && statSync(path).isFile());
}

export function suitsThisSystem({ only }: Tool): boolean {
  return !only || (only.platform === process.platform && (only.arch ?? process.arch) === process.arch);
}

/** The tool at a path, or under a name, that a setting gives. Throws if it is not there: it was asked for. */
export function chosenTool(name: ToolName, choice: string): string {
  const { setting, examine } = TOOLS[name];
  const path = existsSync(choice) ? choice : onPath(choice)[0];
  if (!path) throw new Error(`${setting} names ${choice}, which does not exist.`);
  const finding = examine?.(path) ?? { path };
  if (finding.path === undefined) throw new Error(`${setting} ${finding.lack}.`);
  return finding.path;
}

/** Looks at the tool's setting, then on PATH, then in its usual places. */
export function searchFor(name: ToolName): Finding {
  const tool = TOOLS[name];
  const choice = tool.setting && process.env[tool.setting]?.split(delimiter)[0];
  if (choice) return { path: chosenTool(name, choice) };
  if (!suitsThisSystem(tool)) return { lack: `is used only on ${Object.values(tool.only!).join(" ")}` };

  const places = (tool.places?.[process.platform] ?? []).filter((path) => existsSync(path));
  let firstLack: string | undefined;
  for (const path of [...onPath(...tool.names), ...places]) {
    const finding = tool.examine?.(path) ?? { path };
    if (finding.path) return finding;
    firstLack ??= finding.lack;
  }
  const advice = `Debian has it in ${tool.packages.join(" and ")}${tool.setting ? `; ${tool.setting} gives a path` : ""}`;
  return { lack: `${firstLack ?? "was not found"} (${advice})` };
}

const findings = new Map<ToolName, Finding>();

/** Searches once in a process. */
export function findTool(name: ToolName): Finding {
  if (!findings.has(name)) findings.set(name, searchFor(name));
  return findings.get(name)!;
}

/** For a script that cannot do without the tool. Tests use test/support/tools.ts. */
export function toolPath(name: ToolName): string {
  const { path, lack } = findTool(name);
  if (path === undefined) throw new Error(`${name} ${lack}.`);
  return path;
}
