// Ties the workspace, the runner and the viewer together, and decides what a visit starts with.
import { effect, untracked } from "@preact/signals";
import { dialectOf } from "../../explain/dialects.ts";
import { openTrace } from "../../trace/file.ts";
import type { Trace } from "../../trace/trace.ts";
import { Viewer } from "../viewer/viewer.ts";
import { keepRun, recallRun, traceFromBase64 } from "./last-run.ts";
import { type Picked, readPicked } from "./open-files.ts";
import { Runner } from "./runner.ts";
import { keep, recall } from "./storage.ts";
import { isProgram, type Program, programOf, Workspace } from "./workspace.ts";

/** From the build: the trace file of the first example, in base64. */
declare const EXAMPLE_TRACE: string;

export const exampleTrace = (): Trace => traceFromBase64(EXAMPLE_TRACE);

export class Session {
  readonly viewer = new Viewer();
  readonly workspace: Workspace;
  readonly runner: Runner;

  /** `save` keeps the program after each change, and says whether it could. */
  constructor(program: Program, save: (program: Program) => boolean) {
    const workspace = (this.workspace = new Workspace(program));
    this.runner = new Runner(workspace, this.viewer);
    let isSaved = true;
    workspace.onChange = (isNew) => {
      const wasSaved = isSaved;
      isSaved = save(workspace.program.value);
      if (wasSaved && !isSaved) workspace.tell("This browser cannot keep your draft, so a reload will lose it.");
      if (isNew) this.runner.replaced();
      else this.runner.edited();
    };
    // The editor goes to the step's file when the reader moves, but not when their typing brings a new run.
    effect(() => {
      if (this.viewer.moves.value > 0) untracked(() => this.followStep());
    });
  }

  showTrace(trace: Trace, announcement: string): void {
    dialectOf(trace);
    this.workspace.replace(programOf(trace), announcement);
    if (trace.stepCount > 0) this.runner.adopt(trace, 1);
  }

  async open(picking: Picked[] | Promise<Picked[]>): Promise<void> {
    try {
      const opened = await readPicked(await picking);
      if ("trace" in opened) return this.showTrace(opened.trace, "Opened the trace.");
      const { program, skipped } = opened;
      const left = skipped.length > 0 ? ` Left out what is not text: ${skipped.slice(0, 5).join(", ")}.` : "";
      this.workspace.replace(program, `Opened ${program.entry}.${left}`);
    } catch (error) {
      this.workspace.tell(`Cannot open that: ${(error as Error).message}`);
    }
  }

  private followStep(): void {
    const [trace, step] = [this.viewer.trace.value, this.viewer.step.value];
    const path = trace && step ? trace.fileOf(trace.siteAt(step)).path : undefined;
    if (path !== undefined && this.workspace.file(path)) this.workspace.active.value = path;
  }
}

/** The visitor's draft, or on a first visit the example, at the step that shows what the page is for. */
function ownSession(): Session {
  const draft = recall("always", "draft");
  const example = isProgram(draft) ? undefined : exampleTrace();
  const session = new Session(example ? programOf(example) : (draft as Program), (each) =>
    keep("always", "draft", each),
  );
  const { runner, viewer, workspace } = session;
  const run = example
    ? { trace: example, step: [...example.events()].find(({ op }) => op === "mutate")?.step ?? 1 }
    : recallRun(workspace.program.value);
  if (run) runner.adopt(run.trace, run.step);
  else runner.replaced();
  addEventListener("pagehide", () => {
    const trace = runner.isStale.value ? undefined : viewer.trace.value;
    if (trace) keepRun(workspace.program.value, trace, viewer.step.value);
  });
  return session;
}

/** The run that `scopewalk open` recorded. Edits to it last as long as the tab, and leave the visitor's draft alone. */
async function servedSession(address: string): Promise<Session> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const trace = openTrace(new Uint8Array(await response.arrayBuffer()));
  dialectOf(trace);
  const edited = recall("visit", address);
  const session = new Session(isProgram(edited) ? edited : programOf(trace), (each) => keep("visit", address, each));
  const support = await session.runner.language.value?.load();
  if (isProgram(edited) || trace.stepCount === 0 || support?.lackedInput?.(trace)) session.runner.replaced();
  else session.runner.adopt(trace, 1);
  return session;
}

export async function startSession(): Promise<Session> {
  const served = document.querySelector<HTMLMetaElement>("meta[name=scopewalk-trace]")?.content;
  if (!served) return ownSession();
  return servedSession(served).catch((error: unknown) => {
    const session = ownSession();
    session.workspace.tell(`Cannot open the trace: ${(error as Error).message}`);
    return session;
  });
}
