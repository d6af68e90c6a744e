// Downloads an engine, and keeps a started worker ready so that a run need not wait for one.
import { signal } from "@preact/signals";
import { Sandbox, type SandboxWorker } from "./frame.ts";

/** From the build: each engine's files by name, with addresses that are relative to the page's scripts. */
declare const ENGINE_FILES: Record<string, Record<string, { address: string; size: number }>>;

async function download(engine: string, onProgress: (share: number) => void): Promise<Record<string, Blob>> {
  const files = Object.entries(ENGINE_FILES[engine]!);
  const total = files.reduce((sum, [, { size }]) => sum + size, 0);
  let done = 0;
  const fetched = files.map(async ([name, { address }]): Promise<[string, Blob]> => {
    const response = await fetch(new URL(address, import.meta.url));
    if (!response.ok) throw new Error(`the server answered ${response.status} for ${address}`);
    const parts: BlobPart[] = [];
    const reader = response.body!.getReader();
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      parts.push(part.value);
      onProgress((done += part.value.length) / total);
    }
    return [name, new Blob(parts)];
  });
  return Object.fromEntries(await Promise.all(fetched));
}

export class Pool {
  private static readonly pools = new Map<string, Pool>();

  /** From 0 to 1 while the engine downloads, and 1 while it first starts. */
  readonly progress = signal<number | undefined>(undefined);
  private sandbox?: Promise<Sandbox>;
  private spare?: SandboxWorker;

  private constructor(private readonly engine: string) {}

  /** All runs on one engine share a pool. */
  static of(engine: string): Pool {
    if (!this.pools.has(engine)) this.pools.set(engine, new Pool(engine));
    return this.pools.get(engine)!;
  }

  /** Loads the engine if need be, and starts a spare worker if there is none. After a failure it tries afresh. */
  async warm(): Promise<void> {
    const sandbox = await (this.sandbox ??= this.load());
    this.spare ??= sandbox.start({ type: "start" });
    await this.spare.first.catch((error: unknown) => {
      this.spare?.end();
      this.spare = undefined;
      throw error;
    });
  }

  /** A worker that has run nothing and waits for its job, unless `isWanted` says no by the time that one is ready. */
  async take(isWanted: () => boolean): Promise<SandboxWorker | undefined> {
    for (;;) {
      await this.warm();
      if (!isWanted()) return undefined;
      const { spare } = this;
      this.spare = undefined;
      if (spare) return spare;
    }
  }

  private async load(): Promise<Sandbox> {
    this.progress.value = 0;
    const sandbox = await Sandbox.open();
    try {
      const files = await download(this.engine, (share) => (this.progress.value = share));
      const preparer = sandbox.start({ type: "prepare" }, files);
      const reply = await preparer.first.finally(preparer.end);
      this.spare = sandbox.start({ type: "start" }, reply.type === "prepared" ? reply.assets : {});
      await this.spare.first;
      return sandbox;
    } catch (error) {
      sandbox.close();
      this.sandbox = this.spare = undefined;
      throw error;
    } finally {
      this.progress.value = undefined;
    }
  }
}
