// Finds a Chromium for the browser tests and the screenshot, and installs Debian's if there is none.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const ADVICE = "Install Chromium, or set SCOPEWALK_CHROMIUM to the path of a Chromium or Chrome.";

function onPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Does nothing if there is one already, or no `apt-get`. */
export function installChromium(): void {
  if (process.env.SCOPEWALK_CHROMIUM || onPath(NAMES) || !onPath(["apt-get"])) return;
  console.error("Chromium is missing: installing it with apt-get.");
  const asRoot = process.getuid?.() === 0 ? [] : ["sudo", "-n"];
  for (const args of [["update"], ["install", "-y", "--no-install-recommends", "chromium"]]) {
    const [program, ...rest] = [...asRoot, "apt-get", "-qq", ...args];
    spawnSync(program!, rest, { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
  }
}

function findChromium(): string {
  const setting = process.env.SCOPEWALK_CHROMIUM;
  if (setting && !existsSync(setting)) throw new Error(`SCOPEWALK_CHROMIUM names ${setting}, which does not exist.`);

  const path = setting || onPath(NAMES);
  if (!path) throw new Error(`No Chromium was found on PATH. ${ADVICE}`);
  return path;
}

export function launchChromium(): Promise<Browser> {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  return chromium.launch({ executablePath: findChromium(), args });
}
