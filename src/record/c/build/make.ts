// Asks Make which commands would build a project.
//
// Even a dry run writes files, since Make first brings the included makefiles up to date. So it runs in a copy.
import * as fs from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { RecordError } from "../../recorder.ts";
import { MEGABYTE } from "../../units.ts";
import { run } from "../toolchain.ts";
import { type Command, commandOf, fromTool, isLinked } from "./commands.ts";
import { commandsIn, expand, unquote } from "./words.ts";

const MOST_FILES = 20_000;
/** A larger file is taken for data or a build product, which a dry run does not read. */
const MOST_COPIED = MEGABYTE;
/** How many folders up a path with `..` may lead. */
const MOST_LEVELS = 3;
const MOST_MILLISECONDS = 30_000;
const SKIPPED = /^(?:\.git|\.hg|\.svn|\.venv|node_modules)$/;
/** The goals that may build a program which the default goal does not. */
const OTHER_GOALS = ["all", "test", "tests", "check", "examples"];
/** Its messages are read in English, and the flags of a Make around scopewalk must not reach it. */
const ENVIRONMENT = { LC_ALL: "C", MAKEFLAGS: "", MFLAGS: "", MAKELEVEL: "0" };

const isProduct = (path: string, { size, mode }: fs.Stats): boolean =>
  size > MOST_COPIED ||
  isLinked(path) ||
  ((mode & fs.constants.S_IXUSR) !== 0 && fs.readFileSync(path, "latin1").startsWith("\x7fELF"));

/** Copies a folder to the same path under `mirror`. Build products are empty and old there, so all would be made anew. */
function copyFolder(folder: string, mirror: string): void {
  const folders = [folder];
  let count = 0;
  for (const each of folders) {
    fs.mkdirSync(mirror + each, { recursive: true });
    for (const entry of fs.readdirSync(each, { withFileTypes: true })) {
      const path = join(each, entry.name);
      const copy = mirror + path;
      if (++count > MOST_FILES) throw new RecordError(`its folder has more than ${MOST_FILES} files`);
      if (SKIPPED.test(entry.name) || path === dirname(mirror)) continue;
      if (entry.isDirectory()) folders.push(path);
      else if (entry.isSymbolicLink()) fs.symlinkSync(resolve(each, fs.readlinkSync(path)), copy);
      else if (entry.isFile()) {
        const stats = fs.statSync(path);
        const isOld = isProduct(path, stats);
        if (isOld) fs.writeFileSync(copy, "");
        else fs.copyFileSync(path, copy);
        fs.utimesSync(copy, stats.atime, isOld ? 1 : stats.mtime);
      }
    }
  }
}

/** Lets a path such as `../common.mk` lead from the copy to the real file. */
function linkNeighbours(folder: string, mirror: string): void {
  for (let level = 0; level < MOST_LEVELS && folder !== dirname(folder); level++, folder = dirname(folder)) {
    for (const name of fs.readdirSync(dirname(folder))) {
      const path = join(dirname(folder), name);
      if (name !== basename(folder)) fs.symlinkSync(path, mirror + path);
    }
  }
}

async function commandsOf(output: string, folder: string): Promise<Command[]> {
  const commands: Command[] = [];
  const folders = [folder];
  for (const line of output.replaceAll("\\\n", " ").split("\n")) {
    const [, move, entered] = /^\S*make(?:\[\d+\])?: (Entering|Leaving) directory '(.*)'$/.exec(line) ?? [];
    if (move === "Entering") folders.push(entered!);
    else if (move) folders.pop();
    // A `cd` lasts to the end of its line, or of its parentheses.
    const shells = [folders.at(-1) ?? folder];
    for (const words of move ? [] : commandsIn(line)) {
      const cwd = shells.at(-1)!;
      const tool = fromTool(words);
      if (words[0] === "(") shells.push(cwd);
      else if (words[0] === ")" && shells.length > 1) shells.pop();
      else if (words[0] === "cd" && words[1]) shells[shells.length - 1] = resolve(cwd, unquote(words[1]));
      else if (tool && fs.existsSync(cwd)) {
        const command = commandOf(await expand(tool, cwd), cwd);
        if (command) commands.push(command);
      }
    }
  }
  return commands;
}

/** The commands of the first goals that compile the program. Throws a `RecordError` that says why there are none. */
export async function askMake(makefile: string, program: string, scratch: string): Promise<Command[]> {
  const folder = dirname(makefile);
  const mirror = fs.mkdtempSync(join(scratch, "make-"));
  const text = fs.readFileSync(makefile, "utf8");
  copyFolder(folder, mirror);
  if (/\.\.[/\s]/.test(text)) linkNeighbours(folder, mirror);
  const { name } = parse(program);
  const own = text.split(/[\s:=]+/).includes(name) && !name.startsWith("-") ? [name] : [];
  const setting = { cwd: mirror + folder, env: ENVIRONMENT, timeout: MOST_MILLISECONDS };
  let complaint: string | undefined;
  for (const goals of [[], [...own, ...OTHER_GOALS]]) {
    const args = ["--dry-run", "--keep-going", "--print-directory", ...goals];
    const { failed, stdout, stderr } = await run("make", args, setting).catch(() => {
      throw new RecordError("make is not installed");
    });
    const commands = await commandsOf(stdout.replaceAll(mirror, ""), folder);
    if (commands.some(({ units }) => units.some(({ path }) => path === program))) return commands;
    if (failed && goals.length === 0) complaint = stderr.replaceAll(mirror, "").split("\n")[0];
  }
  throw new RecordError(complaint ? `make says "${complaint}"` : "its usual goals do not compile this file");
}
