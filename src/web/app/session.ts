// Ties the workspace, the runner and the viewer together, and decides what a visit starts with.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { loadDialect } from "../../explain/dialects.ts";
import { SourceError } from "../../source/error.ts";
import { openTrace } from "../../trace/file.ts";
import type { Trace } from "../../trace/trace.ts";
import { markedPath } from "../viewer/marks.ts";
import { Viewer } from "../viewer/viewer.ts";
import { keepDraft, recallDraft } from "./draft.ts";
import type { Guest } from "./guest.ts";
import { keepRun, recallRun, type Run, traceFromBase64 } from "./last-run.ts";
import { type Picked, readPicked } from "./open-files.ts";
import { Runner } from "./runner.ts";
import { keep, recall } from "./storage.ts";
import { isProgram, type Program, programOf, Workspace } from "./workspace.ts";

/** How many of the files that were left out are named. */
const MOST_SKIPPED = 5;

/** From the build: the trace file of the first example, in base64. */
declare const EXAMPLE_TRACE: string;

export const exampleTrace = (): Trace => traceFromBase64(EXAMPLE_TRACE);

export class Session {
  readonly viewer = new Viewer();
  readonly workspace: Workspace;
  readonly runner: Runner;
  /** The link or example that is open in place of the visitor's own program. */
  readonly guest = signal<Guest | undefined>(undefined);
  readonly isAnswerShown = signal(false);
  readonly isGuestEdited = computed(() => {
    const files = this.guest.value?.program.files;
    return files !== undefined && JSON.stringify(this.workspace.program.value.files) !== JSON.stringify(files);
  });
  /** An example's question stands, and a finding would give its answer away. */
  readonly isQuestionOpen = computed(
    () => this.guest.value?.lesson !== undefined && !this.isAnswerShown.value && !this.isGuestEdited.value,
  );
  private own?: { program: Program; run?: Run };

  /** `save` keeps the program after each change, and says whether it could. */
  constructor(program: Program, save: (program: Program) => boolean) {
    const workspace = (this.workspace = new Workspace(program));
    this.runner = new Runner(workspace, this.viewer);
    let isSaved = true;
    workspace.onChange = (isNew) => {
      const wasSaved = isSaved;
      const guest = this.guest.peek();
      isSaved = guest ? keep("visit", guest.fragment, workspace.program.value) : save(workspace.program.value);
      if (wasSaved && !isSaved) workspace.tell("This browser cannot keep your draft, so a reload will lose it.");
      if (isNew) this.runner.replaced();
      else this.runner.edited();
    };
    // What replaces a guest replaces the visitor's own program, which is then the one that Undo brings back.
    workspace.onReplace = () => this.leave();
    // The editor goes to the step's file when the reader moves, but not when their typing brings a new run.
    effect(() => {
      if (this.viewer.moves.value > 0) untracked(() => this.followStep());
    });
  }

  /** The run in view, if it is this program's and is whole: one that was cut off needs its engine to go on. */
  get wholeRun(): Run | undefined {
    const { viewer, runner } = this;
    const trace = runner.isStale.value ? undefined : viewer.trace.value;
    const isWhole = trace?.end?.reason === "finished" || trace?.end?.reason === "error";
    return isWhole ? { trace, step: viewer.step.value, conditions: runner.conditions } : undefined;
  }

  /** Opens a guest, with any edits that it got in this tab. The visitor's own program is set aside, unchanged. */
  receive(guest: Guest): void {
    const { workspace, runner } = this;
    this.own ??= { program: workspace.program.value, run: this.wholeRun };
    const edited = recall("visit", guest.fragment);
    batch(() => {
      this.guest.value = guest;
      this.isAnswerShown.value = false;
      workspace.load(isProgram(edited) ? edited : guest.program);
      const recorded = this.isGuestEdited.value ? undefined : guest.lesson?.recorded;
      if (recorded) runner.adopt(traceFromBase64(recorded), 1);
      else runner.repeat(guest);
    });
  }

  /** Brings the visitor's own program back, if a guest is open. */
  leave(): void {
    const { own } = this;
    if (!own) return;
    batch(() => {
      this.guest.value = this.own = undefined;
      this.workspace.load(own.program);
      if (own.run) this.runner.adopt(own.run.trace, own.run.step, own.run.conditions);
      else this.runner.replaced();
    });
    if (location.hash) history.pushState(null, "", location.pathname + location.search);
  }

  async showTrace(trace: Trace, announcement: string): Promise<void> {
    await loadDialect(trace);
    this.workspace.replace(programOf(trace), announcement);
    if (trace.stepCount > 0) this.runner.adopt(trace, 1);
  }

  /** `repaired` has the texts that the user accepted for files which could not be decoded. */
  async open(picking: Picked[] | Promise<Picked[]>, repaired = new Map<string, string>()): Promise<void> {
    try {
      const opened = await readPicked(await picking, repaired);
      if ("trace" in opened) return await this.showTrace(opened.trace, "Opened the trace.");
      const { program, skipped } = opened;
      const left =
        skipped.length > 0 ? ` Left out what is not text: ${skipped.slice(0, MOST_SKIPPED).join(", ")}.` : "";
      this.workspace.replace(program, `Opened ${program.entry}.${left}`);
    } catch (error) {
      const { path = "", repair } = error instanceof SourceError ? error : {};
      const offer = repair && {
        title: repair.title,
        take: () => void this.open(picking, repaired.set(path, repair.text)),
      };
      this.workspace.notice.value = { text: `Cannot open that: ${(error as Error).message}`, offer };
    }
  }

  private followStep(): void {
    const path = markedPath(this.viewer);
    if (path !== undefined && this.workspace.file(path)) this.workspace.active.value = path;
  }
}

/** The visitor's draft, or on a first visit the example, at the step that shows what the page is for. */
async function ownSession(): Promise<Session> {
  const draft = recallDraft();
  const example = draft ? undefined : exampleTrace();
  if (example) await loadDialect(example);
  const session = new Session(example ? programOf(example) : draft!, keepDraft);
  const { runner, workspace } = session;
  const run: Run | undefined = example
    ? { trace: example, step: [...example.events()].find(({ op }) => op === "mutate")?.step ?? 1 }
    : await recallRun(workspace.program.value);
  if (run) runner.adopt(run.trace, run.step, run.conditions);
  else runner.replaced();
  addEventListener("pagehide", () => {
    if (!session.guest.value) keepRun(workspace.program.value, session.wholeRun);
  });
  return session;
}

/** The run that `scopewalk open` recorded. Edits to it last as long as the tab, and leave the visitor's draft alone. */
async function servedSession(address: string): Promise<Session> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const trace = openTrace(new Uint8Array(await response.arrayBuffer()));
  await loadDialect(trace);
  const edited = recall("visit", address);
  const session = new Session(isProgram(edited) ? edited : programOf(trace), (each) => keep("visit", address, each));
  const support = await session.runner.loadSupport();
  if (isProgram(edited) || trace.stepCount === 0 || support?.lackedInput?.(trace)) session.runner.replaced();
  else session.runner.adopt(trace, 1);
  return session;
}

export async function startSession(): Promise<Session> {
  const served = document.querySelector<HTMLMetaElement>("meta[name=scopewalk-trace]")?.content;
  if (!served) return ownSession();
  return servedSession(served).catch(async (error: unknown) => {
    const session = await ownSession();
    session.workspace.tell(`Cannot open the trace: ${(error as Error).message}`);
    return session;
  });
}
