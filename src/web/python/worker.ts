// Python's engine, inside the sandbox. Each run gets a fresh interpreter, restored from a snapshot with the probe in it.
import { loadPyodide, type PyodideAPI } from "pyodide";
// @ts-expect-error The package declares no types for this file.
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { ProbeAdapter } from "../../record/python/adapter.ts";
import { installProbe, runEmbedded } from "../../record/python/embedded.ts";
import { Sources } from "../../record/python/sources.ts";
import { sourceFromScript } from "../../source/notebook-script.ts";
import type { End } from "../../trace/ops.ts";
import { TraceWriter } from "../../trace/writer.ts";
import type { Assets, Job } from "../sandbox/protocol.ts";
import { type Host, serve } from "../sandbox/serve.ts";

const FOLDER = "/program";
const MOST_MEMORY = 1e9;
const PAGE_BYTES = 1 << 16;

/** The parts of the interpreter's C interface that Pyodide exports but does not declare. */
interface Runtime {
  _module: { _PyGILState_Ensure(): number; _PyGILState_Release(state: number): void };
}

const textOf = (assets: Assets, name: string): string => new TextDecoder().decode(assets[name] as ArrayBuffer);

/** Pyodide can only fetch its files, and here there is no network. So while it loads, they come from the assets. */
async function load(assets: Assets, options: Parameters<typeof loadPyodide>[0]): Promise<PyodideAPI> {
  const { fetch } = globalThis;
  const { instantiateStreaming } = WebAssembly;
  const module = assets["python.wasm"] as WebAssembly.Module;
  globalThis.fetch = async () => new Response(assets["stdlib.zip"] as ArrayBuffer);
  WebAssembly.instantiateStreaming = async (_, imports) => ({
    module,
    instance: await WebAssembly.instantiate(module, imports),
  });
  try {
    const lockFileContents = textOf(assets, "lock.json");
    const nowhere = "assets://python/";
    return await loadPyodide({
      ...options,
      createPyodideModule,
      lockFileContents,
      indexURL: nowhere,
      packageBaseUrl: nowhere,
    });
  } finally {
    globalThis.fetch = fetch;
    WebAssembly.instantiateStreaming = instantiateStreaming;
  }
}

/** Hands out the job's input a line at a time, as a terminal does, so that the program never reads ahead. */
function connectInput(pyodide: PyodideAPI, job: Job, host: Host): void {
  const flushProbe = pyodide.runPython(`probe["scopewalk_probe.wire"].flush`) as () => void;
  const lines = job.input.values();
  let rest = new Uint8Array();
  const read = (buffer: Uint8Array): number => {
    if (rest.length === 0) {
      const { done, value } = lines.next();
      if (done) {
        // The prompt is still in the probe's batch, and Python lets go of its lock while it reads.
        const { _module } = pyodide as unknown as Runtime;
        const lock = _module._PyGILState_Ensure();
        flushProbe();
        _module._PyGILState_Release(lock);
        host.askForInput();
      }
      if (typeof value === "string") rest = new TextEncoder().encode(`${value}\n`);
    }
    const count = Math.min(rest.length, buffer.length);
    buffer.set(rest.subarray(0, count));
    rest = rest.subarray(count);
    return count;
  };
  pyodide.setStdin({ read });
}

/** Past the limit the program gets a MemoryError, where the browser might have ended the whole tab. */
function limitMemory(): void {
  const { grow } = WebAssembly.Memory.prototype;
  WebAssembly.Memory.prototype.grow = function (this: WebAssembly.Memory, pages: number) {
    if (this.buffer.byteLength + pages * PAGE_BYTES > MOST_MEMORY) throw new RangeError("the limit on memory");
    return grow.call(this, pages);
  };
}

function record(pyodide: PyodideAPI, job: Job, host: Host): End {
  const { FS } = pyodide;
  for (const { path, text } of job.files) {
    FS.mkdirTree(`${FOLDER}/${path}`.replace(/\/[^/]*$/, ""));
    FS.writeFile(`${FOLDER}/${path}`, text);
  }
  FS.chdir(FOLDER);

  limitMemory();
  connectInput(pyodide, job, host);
  // The trace has the output already.
  const discard = { write: (bytes: Uint8Array) => bytes.length };
  pyodide.setStdout(discard);
  pyodide.setStderr(discard);

  const writer = new TraceWriter(host.emit);
  const { text } = job.files.find(({ path }) => path === job.entry)!;
  let replies: Uint8Array = new Uint8Array();
  const adapter = new ProbeAdapter(writer, {
    sources: new Sources(sourceFromScript(text, job.entry, "python"), true),
    reply: (bytes) => (replies = bytes),
    beforeStop: (proceed) => proceed(),
  });
  const status = runEmbedded(pyodide, {
    argv: [job.entry],
    maxSteps: job.maxSteps,
    flags: [],
    isTerminal: false,
    isDisposable: true,
    seed: job.seed,
    readReply(buffer) {
      const part = replies.subarray(0, buffer.length);
      buffer.set(part);
      replies = replies.subarray(part.length);
      return part.length;
    },
    onRecords(bytes) {
      adapter.push(bytes);
      writer.flush();
    },
  });
  return { op: "end", reason: "finished", ...adapter.outcome, status };
}

serve({
  async prepare(assets) {
    const pyodide = await load(assets, { _makeSnapshot: true });
    installProbe(pyodide, JSON.parse(textOf(assets, "probe.json")) as Record<string, string>);

    return { snapshot: pyodide.makeMemorySnapshot().buffer as ArrayBuffer };
  },
  async start(assets) {
    const pyodide = await load(assets, { _loadSnapshot: assets.snapshot as ArrayBuffer });
    return (job, host) => record(pyodide, job, host);
  },
});
