// Keeps a memory snapshot of Pyodide with the probe loaded, from which it starts several times as fast.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import envPaths from "env-paths";

const ENDING = ".snapshot";
const DIGEST_BYTES = 20;
const KEPT = 4;

const digestOf = (data: Uint8Array | string): Buffer => createHash("sha1").update(data).digest();

export class SnapshotCache {
  private readonly folder = process.env.SCOPEWALK_CACHE || envPaths("scopewalk", { suffix: "" }).cache;
  private readonly path: string;

  /** `recipe` is all that the snapshot depends on. */
  constructor(recipe: string) {
    this.path = join(this.folder, `python-${digestOf(recipe).toString("hex")}${ENDING}`);
  }

  /** Undefined if there is none, or it is damaged. */
  read(): Uint8Array | undefined {
    try {
      const file = readFileSync(this.path);
      const snapshot = file.subarray(0, -DIGEST_BYTES);
      return digestOf(snapshot).equals(file.subarray(-DIGEST_BYTES)) ? snapshot : undefined;
    } catch {
      return undefined;
    }
  }

  /** Does nothing where the folder cannot be written: the next start is then a slow one again. */
  write(make: () => Uint8Array): void {
    const draft = `${this.path}.${process.pid}`;
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(draft, "");
      const snapshot = make();
      writeFileSync(draft, Buffer.concat([snapshot, digestOf(snapshot)]));
      renameSync(draft, this.path);
      this.prune();
    } catch {
      try {
        rmSync(draft, { force: true });
      } catch {
        // It was never made.
      }
    }
  }

  /** Several versions of scopewalk may share the folder, so the newest few stay. */
  private prune(): void {
    const paths = readdirSync(this.folder)
      .filter((name) => name.startsWith("python-") && name.includes(ENDING))
      .map((name) => join(this.folder, name));
    const newestFirst = paths.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
    for (const path of newestFirst.slice(KEPT)) rmSync(path, { force: true });
  }
}
