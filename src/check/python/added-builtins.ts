// The names that a project's files put among the built-ins, or into other modules. The files are searched only when
// a name is about to be called undefined, and parsed only if their text gives a reason.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { folderOf, foldersAround, type Project } from "../project.ts";
import { words } from "../rule.ts";
import type { PythonFile } from "./file.ts";
import { importOf, qualifiedName } from "./origins.ts";
import { assignedValue, descendants, lastName, type Slot, variableOf } from "./tree.ts";

type Node = ast.Node;

const PROJECT_MARKERS = [".git", "pyproject.toml", "setup.py", "setup.cfg"];
const INSTALLED = /(?:^|\/)(?:site|dist)-packages\/$/;
const PASSED_OVER = /^(?:\.|(?:node_modules|__pycache__|site-packages|dist-packages)\/)/;
/** How many files and folders are searched. Beyond that, any name may be added. */
const MOST_PATHS = 20_000;

const MAY_REACH_BUILTINS = /__builtins?__|f_builtins|(?<!from )\bbuiltins\b/;
const MAY_INSTALL = /\binstall\(/;
/** `owner.name = …` and `setattr(owner, "name", …)`. Starting at the dot makes the search quick. */
const STORES = /\.(?<!self\.)(?=(\w+) ?=[^=])(?<=(\w+)\.)|setattr\((?:\w+\.)*(\w+), ?["'](\w+)/g;
const RUNS_OTHERS = /\b(?:exec|run_path|run_module|exec_module)\((?!\))/;
const QUOTED = /(?<=["'])\w+(?=["'])/g;
const MODULE_NAMES = words("builtins __builtin__ __builtins__");
const TRANSLATORS = words("gettext ngettext pgettext npgettext lgettext lngettext");

/** The names that one file adds. Undefined stands for a name that it computes. */
type Added = ReadonlySet<string | undefined>;

interface Survey {
  /** By path, the text of each file that may add a name. */
  readonly suspects: Map<string, string>;
  /** Each `owner.name` that some file assigns. */
  readonly stores: Set<string>;
  /** By path, the words in quotes of each file that runs other code. */
  readonly runners: Map<string, ReadonlySet<string>>;
  readonly isWhole: boolean;
}

export class AddedBuiltins {
  private readonly surveys = new Map<string, Survey>();
  private readonly surveysByFile = new Map<string, Survey>();
  private readonly suspicious = new Map<string, boolean>();
  private readonly added = new Map<string, Added>();

  constructor(
    private readonly project: Project,
    private readonly open: (path: string) => PythonFile | undefined,
  ) {}

  /** `root` is the folder that holds the file's outermost package. */
  has(path: string, root: string, name: string): boolean {
    const { suspects } = this.surveyAround(path, root);
    return [...suspects].some(([each, text]) => mayAdd(text, name) && this.addedBy(each).has(name));
  }

  /** Whether the project may add names that cannot be listed. */
  isOpen(path: string, root: string): boolean {
    const { suspects, isWhole } = this.surveyAround(path, root);
    return (
      !isWhole ||
      [...suspects].some(([each, text]) => MAY_REACH_BUILTINS.test(text) && this.addedBy(each).has(undefined))
    );
  }

  isStoredInto(path: string, root: string, place: string): boolean {
    return this.surveyAround(path, root).stores.has(place);
  }

  isQuotedByRunner(path: string, root: string, name: string): boolean {
    return [...this.surveyAround(path, root).runners].some(([each, quoted]) => each !== path && quoted.has(name));
  }

  /** The same as `has`, for one file that may lie outside the search. */
  isAddedBy(path: string, name: string): boolean {
    if (!this.suspicious.has(path)) this.suspicious.set(path, isSuspect(this.project.text(path) ?? ""));
    return this.suspicious.get(path)! && mayAdd(this.project.text(path) ?? "", name) && this.addedBy(path).has(name);
  }

  private addedBy(path: string): Added {
    if (!this.added.has(path)) {
      const file = this.open(path);
      this.added.set(path, new Set(file && descendants(file.analysis.module).flatMap(namesAddedAt)));
    }
    return this.added.get(path)!;
  }

  private surveyAround(path: string, root: string): Survey {
    if (!this.surveysByFile.has(path)) this.surveysByFile.set(path, this.findSurvey(path, root));
    return this.surveysByFile.get(path)!;
  }

  private findSurvey(path: string, root: string): Survey {
    const isProject = (folder: string): boolean => PROJECT_MARKERS.some((name) => this.project.has(folder + name));
    // Installed packages have nothing to do with each other.
    const ownPackage =
      INSTALLED.test(root) && folderOf(path) !== root ? /^[^/]*\//.exec(path.slice(root.length)) : null;
    const whole = ownPackage ? root + ownPackage[0] : [...foldersAround(this.project, root)].find(isProject);
    const top = whole ?? root;
    if (!this.surveys.has(top)) this.surveys.set(top, this.survey(top, whole !== undefined));
    return this.surveys.get(top)!;
  }

  /** Without a sign of a project, the folders in `top` may hold anything, so only packages are entered. */
  private survey(top: string, isProject: boolean): Survey {
    const suspects = new Map<string, string>();
    const stores = new Set<string>();
    const runners = new Map<string, ReadonlySet<string>>();
    const pending = [top];
    let count = 0;
    for (const folder of pending) {
      const names = this.project.list(folder);
      if (folder !== top && names.includes("pyvenv.cfg")) continue;
      for (const name of names) {
        if (PASSED_OVER.test(name) || !/\/$|\.pyw?$/.test(name)) continue;
        const path = folder + name;
        if (name.endsWith("/") && !isProject && folder === top && !this.project.has(`${path}__init__.py`)) continue;
        if (count++ >= MOST_PATHS) return { suspects, stores, runners, isWhole: false };
        if (name.endsWith("/")) {
          pending.push(path);
          continue;
        }
        const text = this.project.text(path) ?? "";
        if (isSuspect(text)) suspects.set(path, text);
        if (RUNS_OTHERS.test(text)) runners.set(path, new Set(text.match(QUOTED)));
        for (const [, attribute, owner, given, quoted] of text.matchAll(STORES))
          stores.add(`${owner ?? given}.${attribute ?? quoted}`);
      }
    }
    return { suspects, stores, runners, isWhole: true };
  }
}

const isSuspect = (text: string): boolean => MAY_REACH_BUILTINS.test(text) || MAY_INSTALL.test(text);

function mayAdd(text: string, name: string): boolean {
  if ((TRANSLATORS.has(name) || name === "public" || name === "private") && MAY_INSTALL.test(text)) return true;
  return text.includes(name) && MAY_REACH_BUILTINS.test(text);
}

const textOf = (node: Node | null | undefined): string | undefined =>
  node?.type === "Constant" ? node.value : undefined;

/** Whether an expression may give the module of built-ins, or its dict. */
function isBuiltins(node: Node | undefined, seen = new Set<Slot>()): boolean {
  const either = (...nodes: (Node | undefined)[]): boolean => nodes.some((each) => isBuiltins(each, seen));
  switch (node?.type) {
    case "Name": {
      const variable = variableOf(node);
      if (node.id === "__builtins__") return true;
      if (!variable || seen.has(variable)) return false;
      seen.add(variable);
      return variable.definitions.some((definition) => {
        if (definition.kind !== "import") return either(assignedValue(definition.reference.node));
        const imported = importOf(definition);
        return !!imported && MODULE_NAMES.has(imported.member ?? imported.module);
      });
    }
    case "Attribute":
      if (node.attr.id === "__dict__") return either(node.value);
      return ["__builtins__", "f_builtins"].includes(node.attr.id) || !!qualifiedName(node)?.endsWith("moves.builtins");
    case "Subscript":
      return lastName(node.value) === "modules"
        ? MODULE_NAMES.has(textOf(node.slice) ?? "")
        : textOf(node.slice) === "__builtins__";
    case "IfExp":
      return either(node.body, node.orelse);
    case "BoolOp":
      return either(...node.values);
    case "Call": {
      const name = lastName(node.func);
      if (name === "vars" || (name === "getattr" && textOf(node.args[1]) === "__dict__")) return either(node.args[0]);
      return (name === "__import__" || name === "import_module") && MODULE_NAMES.has(textOf(node.args[0]) ?? "");
    }
    default:
      return false;
  }
}

const keysOf = (node: Node): (string | undefined)[] => (node.type === "Dict" ? node.keys.map(textOf) : [undefined]);

function namesAddedAt(node: Node): (string | undefined)[] {
  if (node.type === "Attribute") return node.ctx === "store" && isBuiltins(node.value) ? [node.attr.id] : [];
  if (node.type === "Subscript") return node.ctx === "store" && isBuiltins(node.value) ? [textOf(node.slice)] : [];
  if (node.type === "AugAssign") return node.op === "|" && isBuiltins(node.target) ? keysOf(node.value) : [];
  if (node.type !== "Call") return [];
  const { func, args, keywords } = node;
  const receiver = func.type === "Attribute" ? func.value : undefined;
  switch (lastName(func) ?? "") {
    case "setattr":
    case "setitem":
      return isBuiltins(args[0]) ? [textOf(args[1])] : [];
    case "setdefault":
    case "__setitem__":
    case "__setattr__":
      return isBuiltins(receiver) ? [textOf(args[0])] : [];
    case "update":
      return isBuiltins(receiver) ? [...args.flatMap(keysOf), ...keywords.map(({ arg }) => arg?.id)] : [];
    case "exec":
      return isBuiltins(args[1]) ? [undefined] : [];
    case "install":
      return namesInstalledBy(node);
    default:
      return [];
  }
}

/** gettext's `install` adds the functions that it is asked for, and atpublic's adds its own two. */
function namesInstalledBy(call: ast.Call): string[] {
  if (qualifiedName(call.func) === "public.install") return ["public", "private"];
  const asked = call.keywords.find(({ arg }) => arg?.id === "names")?.value;
  if (asked && !("elts" in asked)) return [...TRANSLATORS];
  const texts = descendants(call).map(textOf);
  return [...TRANSLATORS].filter((name) => texts.includes(name));
}
