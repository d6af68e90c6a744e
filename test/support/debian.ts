import { execFileSync, spawnSync } from "node:child_process";

/** Installs Debian packages, for tests that need a real tool which the machine lacks. */
export function installDebian(...packages: string[]) {
  const root = process.getuid?.() === 0 ? [] : ["sudo", "-n"];
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  try {
    for (const action of [["update"], ["install", "-y", "--no-install-recommends", ...packages]]) {
      const [command, ...args] = [...root, "apt-get", "-o", "DPkg::Lock::Timeout=300", ...action];
      execFileSync(command, args, { env, stdio: "pipe" });
    }
  } catch (cause) {
    throw new Error(`The tests need ${packages.join(", ")}, and could not install it with apt-get.`, { cause });
  }
}

/** An installed Python that can import the module: `python3`, or else Debian's with its package. */
export function debianPython(module: string): string {
  const find = () =>
    ["python3", "/usr/bin/python3"].find((python) => spawnSync(python, ["-c", `import ${module}`]).status === 0);
  if (!find()) installDebian(`python3-${module}`);
  return find()!;
}

/** Recording C and C++ needs these. */
export function requireGcc() {
  const missing = ["gcc", "g++", "gdb"].filter((tool) => spawnSync(tool, ["--version"]).status !== 0);
  if (missing.length > 0) installDebian(...missing, "libc6-dev");
}
