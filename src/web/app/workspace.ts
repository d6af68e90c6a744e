// The files being edited.
import { batch, computed, type Signal, signal } from "@preact/signals";
import { DEFAULT_LANGUAGE, type Language, languageOfPath, languageOfShebang } from "../../source/language.ts";
import { isNotebook } from "../../source/notebook.ts";
import type { Trace } from "../../trace/trace.ts";
import type { Job, ProgramFile } from "../sandbox/protocol.ts";

export interface Program {
  /** At least one. */
  files: ProgramFile[];
  /** The path of the file that is run. */
  entry: string;
}

export interface Notice {
  text: string;
  undo?(): void;
  offer?: { title: string; take(): void };
  /** It goes at the first edit. */
  isPassing?: true;
}

export const languageOf = ({ path, text }: ProgramFile): Language | undefined =>
  isNotebook(path) ? DEFAULT_LANGUAGE : (languageOfPath(path) ?? languageOfShebang(text));

export const programOf = (trace: Trace): Program => ({
  files: [...new Map(trace.files.map(({ path, source }) => [path, { path, text: source }])).values()],
  entry: trace.file(1).path,
});

/** For what comes from storage or from a link. */
export function isProgram(value: unknown): value is Program {
  const { files, entry } = (value ?? {}) as Partial<Program>;
  return (
    Array.isArray(files) &&
    files.every((file) => typeof file?.path === "string" && typeof file.text === "string") &&
    files.some(({ path }) => path === entry)
  );
}

export const isInput = (value: unknown): value is Job["input"] =>
  Array.isArray(value) && value.every((line) => line === null || typeof line === "string");

/** Why a file cannot have this path beside the others, if it cannot. */
export function pathProblem(path: string, others: ProgramFile[]): string | undefined {
  if (path.split("/").some((part) => /^\.{0,2}$|[\\\p{Cc}]/u.test(part))) {
    return "Give a name such as tools.py, or shop/prices.py for a file in a folder.";
  }
  if (others.some((other) => other.path === path)) return `There is a file called ${path} already.`;
  const clash = others.find((other) => other.path.startsWith(`${path}/`) || path.startsWith(`${other.path}/`));
  return clash && `A file and a folder cannot have the same name, as with ${clash.path}.`;
}

export class Workspace {
  readonly program: Signal<Program>;
  readonly active: Signal<string>;
  readonly notice = signal<Notice | undefined>(undefined);
  /** The program that was last replaced, which can be brought back after its notice has gone. */
  readonly replaced = signal<Program | undefined>(undefined);
  /** Called after each change that the user makes. `isNew` is for another program altogether. */
  onChange: (isNew: boolean) => void = () => {};
  /** Called before `replace`. */
  onReplace: () => void = () => {};

  readonly activeFile = computed(() => this.file(this.active.value) ?? this.entryFile.value);
  readonly entryFile = computed(() => this.file(this.program.value.entry)!);

  constructor(program: Program) {
    this.program = signal(program);
    this.active = signal(program.entry);
  }

  file(path: string): ProgramFile | undefined {
    return this.program.value.files.find((file) => file.path === path);
  }

  tell(text: string): void {
    this.notice.value = { text };
  }

  edit(path: string, text: string): void {
    if (this.notice.peek()?.isPassing && text !== this.file(path)?.text) this.notice.value = undefined;
    this.update({ files: this.files.map((file) => (file.path === path ? { path, text } : file)) });
  }

  add(path: string): void {
    this.update({ files: [...this.files, { path, text: "" }] }, path);
  }

  rename(from: string, path: string): void {
    const { entry } = this.program.value;
    const files = this.files.map((file) => (file.path === from ? { ...file, path } : file));
    this.update({ files, entry: entry === from ? path : entry }, path);
  }

  remove(path: string): void {
    const { entry } = this.program.value;
    const removed = this.file(path)!;
    const files = this.files.filter((file) => file !== removed);
    if (files.length === 0) return;
    this.update({ files, entry: entry === path ? (files.find(languageOf) ?? files[0]!).path : entry });
    const undo = (): void => {
      const problem = pathProblem(path, this.files);
      if (problem) this.tell(problem);
      else this.update({ files: [...this.files, removed], ...(entry === path && { entry }) }, path);
    };
    this.notice.value = { text: `Removed ${path}.`, undo };
  }

  runFrom(entry: string): void {
    this.update({ entry }, entry, true);
  }

  /** Puts another program in this one's place, and offers to undo that. */
  replace(program: Program, announcement: string): void {
    this.onReplace();
    this.replaced.value = this.program.value;
    this.update(program, program.entry, true);
    this.notice.value = { text: announcement, undo: () => this.bringBack(), isPassing: true };
  }

  bringBack(): void {
    if (this.replaced.value) this.replace(this.replaced.value, "Your program is back.");
  }

  /** Shows another program, which is no change of the user's: nothing is saved or run. */
  load(program: Program): void {
    batch(() => {
      this.program.value = program;
      this.active.value = program.entry;
      this.notice.value = undefined;
    });
  }

  private get files(): ProgramFile[] {
    return this.program.value.files;
  }

  private update(change: Partial<Program>, active = this.active.value, isNew = false): void {
    batch(() => {
      this.program.value = { ...this.program.value, ...change };
      this.active.value = active;
      this.onChange(isNew);
    });
  }
}
