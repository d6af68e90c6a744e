// Joins the source's syntax with the compiler's debug information: where to stop, and what is there.
import { Lines, type Span } from "../../source/positions.ts";
import type { StrayBytes } from "../../source/stray-bytes.ts";
import type { Project } from "./build/project.ts";
import type { Executable } from "./debug/elf.ts";
import { At, type Entry, followed, isStatic, type Range, rangesOf, readEntries, Tag } from "./debug/entries.ts";
import { libraryCallsIn } from "./debug/imports.ts";
import type { Row } from "./debug/lines.ts";
import { tidy, type Type, Types } from "./debug/types.ts";
import { bareName } from "./syntax/expressions.ts";
import { returningMacros, routineByLines } from "./syntax/fallback.ts";
import type { Outline, Routine, Scope, Statement } from "./syntax/outline.ts";
import type { Variant } from "./toolchain.ts";

export interface Source extends Outline {
  path: string;
  text: string;
  lines: Lines;
  strays?: StrayBytes;
}

export interface Variable {
  name: string;
  type: Type;
  location: Buffer;
  source: Source;
  /** The offset of its name. */
  at: number;
}

export interface Local extends Variable {
  scope: Scope;
  /** The code in which the compiler knows it. */
  ranges: Range[];
}

/** A function of the program, as compiled. One `Routine` gives several if it is a template. */
export interface Procedure {
  name: string;
  kind: "function" | "constructor" | "destructor" | "lambda";
  /** For a member function: its class, and whether it is virtual. */
  member?: { owner: Type; isVirtual: boolean };
  source: Source;
  routine: Routine;
  range: Range;
  result: Type;
  parameters: Variable[];
  locals: Local[];
  /** The iterators of its range loops, which the compiler adds. An outer one comes before those inside it. */
  cursors: Pick<Local, "type" | "location" | "ranges">[];
  /** Its static variables, each under the name that it has among the globals. */
  statics: (Local & { own: string })[];
  /** Where in the source each stretch of its code comes from, by address. */
  places: { address: number; at: number }[];
  /** The statements that have code, and so a stop. */
  stopping: Set<Statement>;
}

/** What happens at an address of the program, in this order. */
export interface Stop {
  procedure: Procedure;
  isEntry?: boolean;
  /** A turn of this range `for` is over. */
  turned?: Statement;
  /** The closing brace of this block. */
  closes?: Scope;
  starts?: Statement;
  isExit?: boolean;
}

// The first bytes of x86-64 instructions.
const RETURN = 0xc3;
const LEAVE = 0xc9;
const POP_FRAME = 0x5d;
const SHORT_JUMP = 0xeb;
const LONG_JUMP = 0xe9;
const NO_OPERATION = 0x90;

const SHORT_JUMP_BYTES = 2;
const LONG_JUMP_BYTES = 5;
/** A loop is entered by a jump to its condition, which is no turn. */
const JUMPS = [SHORT_JUMP, LONG_JUMP, NO_OPERATION];

export const covers = ({ start, end }: Span, at: number): boolean => at >= start && at < end;

const pathOf = (entry: Entry): string => entry.file.lines.paths[entry.number(At.File) ?? 0] ?? "";

export class Plan {
  readonly sources = new Map<string, Source>();
  readonly stops = new Map<number, Stop>();
  readonly procedures: Procedure[] = [];
  readonly globals: Variable[] = [];
  /** The name of each function that the compiler described, by its address. */
  readonly functionNames = new Map<number, string>();
  /** The symbol of each call into a shared library, by its return address. */
  readonly libraryCalls: Map<number, string>;
  readonly types: Types;
  readonly variant: Variant;
  /** Whether the program may take room on the stack that no variable has. */
  readonly growsStack: boolean;
  private readonly returning: Set<string>;
  /** For each kind of thing that a `std::function` holds: its type, by the address of the function that manages it. */
  private readonly callables = new Map<number, Entry | undefined>();

  constructor(
    readonly executable: Executable,
    { files, strays, compiled, variant }: Project,
    outline: (text: string) => Outline,
  ) {
    this.variant = variant;
    for (const [path, text] of files) {
      this.sources.set(path, { path, text, lines: new Lines(text), strays: strays.get(path), ...outline(text) });
    }
    this.returning = new Set([...files.values()].flatMap(returningMacros));
    this.growsStack = [...files.values()].some((text) => /(?:alloca|strn?dupa)\s*\(/.test(text));
    this.libraryCalls = libraryCallsIn(executable);
    const roots = readEntries(executable);
    this.types = new Types(roots, (entry) => compiled.has(pathOf(entry)));
    for (const { file } of roots) {
      const rows = file.lines.rows.filter(({ path }) => this.sources.has(path));
      for (const entry of file.entries.values()) {
        if (entry.tag === Tag.Function && entry.own.get(At.Low)) this.addFunction(entry, rows);
        else if (entry.tag === Tag.Variable && ![Tag.Function, Tag.Block].includes(entry.parent!.tag)) {
          this.addGlobal(this.variable(entry, tidy(entry.fullName)));
        }
      }
    }
    const order = [...this.sources.values()].reverse();
    this.globals.sort((a, b) => order.indexOf(a.source) - order.indexOf(b.source) || a.at - b.at);
  }

  /** Whether a macro in a statement may return from its function. */
  mayReturn(statement: Statement | undefined): boolean {
    return statement?.expression.text.split(/\W+/).some((word) => this.returning.has(word)) ?? false;
  }

  callableOf(manager: number): Type | undefined {
    const entry = this.callables.get(manager);
    return entry && this.types.of(entry);
  }

  private procedureAt(address: number): Procedure | undefined {
    return this.procedures.find(({ range }) => address >= range[0] && address < range[1]);
  }

  private sourceOf(entry: Entry): Source | undefined {
    return this.sources.get(pathOf(entry));
  }

  private variable(entry: Entry, name = entry.name): Variable | undefined {
    const location = entry.own.get(At.Location);
    const source = this.sourceOf(entry);
    if (!(location instanceof Buffer) || !name || !source || entry.get(At.Artificial)) return undefined;
    const at = offsetOf(source, entry.number(At.Line) ?? 1, entry.number(At.Column) ?? 1);
    return { name, type: this.types.of(entry.type), location, source, at };
  }

  /** Two files may each have a `static` of one name, and a function may have one in each of two blocks. */
  private addGlobal(variable: Variable | undefined): void {
    if (!variable || !isStatic(variable.location)) return;
    if (this.globals.some(({ location }) => location.equals(variable.location))) return;
    const { name } = variable;
    for (let count = 2; this.globals.some((each) => each.name === variable.name); count++)
      variable.name = `${name}#${count}`;
    this.globals.push(variable);
  }

  private addFunction(entry: Entry, allRows: Row[]): void {
    const [range] = rangesOf(entry, this.executable) as [Range];
    const own = entry.name ?? "";
    const name = tidy(entry.fullName);
    this.functionNames.set(range[0], name);
    if (own === "_M_manager") this.callables.set(range[0], entry.owner?.all(Tag.TypeParameter).at(-1)?.type);
    const rows = allRows.filter(({ address }) => address >= range[0] && address < range[1]);
    const source = rows[0]?.address === range[0] ? this.sources.get(rows[0].path) : undefined;
    // A virtual destructor has a twin that only calls it and frees the object.
    if (!source || /D0Ev$/.test(String(entry.own.get(At.LinkageName))) || this.procedureAt(range[0])) return;
    const places = rows.map(({ address, path, line, column }) => ({
      address,
      at: path === source.path ? offsetOf(source, line, column) : -1,
    }));
    const mayBeLambda = own.startsWith("operator()");
    const body = places.find(({ address }) => address > range[0]);
    const offsets = places.map(({ at }) => at).filter((at) => at >= 0);
    // All the code of a function that a macro defines comes from one place.
    if (!body || offsets.every((at) => at === offsets[0])) return;
    const parsed = source.routines.findLast((each) => covers(each, offsets[0]!) && (mayBeLambda || !each.isLambda));
    if (entry.get(At.Artificial) && !parsed?.isLambda) return;
    const routine = parsed && covers(parsed, offsets.at(-1)!) ? parsed : routineByLines(source.lines, offsets);

    const isConstructor = entry.owner?.tag !== Tag.Namespace && bareName(own) === bareName(entry.owner?.name ?? "");
    const kind = routine.isLambda
      ? "lambda"
      : own.startsWith("~")
        ? "destructor"
        : isConstructor
          ? "constructor"
          : "function";
    const isMember = kind === "function" && (entry.owner?.tag === Tag.Struct || entry.owner?.tag === Tag.Class);
    const procedure: Procedure = {
      name: routine.isLambda ? "lambda" : name,
      kind,
      member: isMember
        ? { owner: this.types.of(entry.owner), isVirtual: Boolean(entry.get(At.Virtuality)) }
        : undefined,
      source,
      routine,
      range,
      places,
      result: this.types.of(entry.type),
      parameters: [],
      locals: [],
      cursors: [],
      statics: [],
      stopping: new Set(),
    };
    this.procedures.push(procedure);
    this.addVariables(procedure, entry, [range]);
    procedure.locals.sort((a, b) => a.at - b.at);
    this.stopAt(body.address, procedure).isEntry = true;
    this.addStops(procedure, body.address);
  }

  private addVariables(procedure: Procedure, block: Entry, ranges: Range[]): void {
    const { routine, source } = procedure;
    for (const entry of block.children) {
      const location = entry.own.get(At.Location);
      if (entry.tag === Tag.Block) this.addVariables(procedure, entry, rangesOf(entry, this.executable));
      else if (entry.tag === Tag.ParameterPack) this.addVariables(procedure, entry, ranges);
      else if (entry.tag === Tag.Parameter && location instanceof Buffer) {
        const isSelf = entry.name === "this" || entry.name === "__closure";
        const name = isSelf ? (routine.isLambda ? CLOSURE : "this") : "";
        const unnamed = { name, type: this.types.of(entry.type), location, source, at: routine.start };
        if (isSelf || !entry.get(At.Artificial))
          procedure.parameters.push((!isSelf && this.variable(entry)) || unnamed);
      } else if (entry.name?.startsWith("__for_begin") && location instanceof Buffer) {
        procedure.cursors.push({ type: this.types.of(entry.type), location, ranges });
      } else if (entry.tag === Tag.Variable) {
        const variable = this.variable(entry);
        const scope = variable && routine.scopes.findLast((each) => covers(each, variable.at));
        if (!scope || variable.name.startsWith("__for_")) continue;
        if (!isStatic(variable.location)) procedure.locals.push({ ...unpacked(variable), scope, ranges });
        else {
          const global = {
            ...variable,
            name: `${procedure.name}::${variable.name}`,
            own: variable.name,
            scope,
            ranges,
          };
          procedure.statics.push(global);
          this.addGlobal(global);
        }
      }
    }
  }

  /** A statement starts at its first instruction. Later stretches of it finish it, or clean up after an exception. */
  private addStops(procedure: Procedure, body: number): void {
    const { routine, range } = procedure;
    const byte = (address: number): number => this.executable.constantAt(address) ?? 0;
    const rows = procedure.places
      .filter(({ address }) => address >= body)
      .map(({ address, at }) => {
        const brace = routine.braces.get(at);
        return {
          address,
          brace,
          statement: brace ? undefined : routine.statements.findLast((each) => covers(each, at) || each.keyword === at),
        };
      })
      .filter(
        ({ address, statement }) =>
          (statement?.kind !== "condition" && statement?.kind !== "update") || !JUMPS.includes(byte(address)),
      );
    const starts = new Map<Statement, number>();
    for (const { address, statement } of rows) if (statement && !starts.has(statement)) starts.set(statement, address);
    for (const [statement, address] of starts) this.stopAt(address, procedure).starts = statement;
    // Of two statements that start at one address, only the later is seen.
    for (const address of starts.values()) procedure.stopping.add(this.stopAt(address, procedure).starts!);

    rows.forEach(({ address, brace, statement }, index) => {
      const last = rows[index - 1];
      if (statement?.kind === "range" && statement !== last?.statement && starts.get(statement) !== address) {
        this.stopAt(address, procedure).turned = statement;
      }
      if (!brace || brace === last?.brace || this.variant === "c") return;
      // GCC also gives a brace's place to code that it adds in the middle of a statement.
      const next = rows.slice(index).find((row) => !row.brace);
      const isApart =
        !next ||
        byte(next.address - SHORT_JUMP_BYTES) === SHORT_JUMP ||
        byte(next.address - LONG_JUMP_BYTES) === LONG_JUMP;
      const isMidway = !isApart && next.statement === last?.statement && next.statement?.kind !== "return";
      const isEarly = [...starts].some(([each, start]) => start > address && covers(brace, each.start));
      if (!isMidway && !isEarly) this.stopAt(address, procedure).closes = brace;
    });
    const [before, final] = [2, 1].map((back) => byte(range[1] - back));
    if (final === RETURN && (before === LEAVE || before === POP_FRAME))
      this.stopAt(range[1] - 1, procedure).isExit = true;
  }

  private stopAt(address: number, procedure: Procedure): Stop {
    if (!this.stops.has(address)) this.stops.set(address, { procedure });
    return this.stops.get(address)!;
  }
}

/** How much of the source before a name is searched for the start of a structured binding. */
const LONGEST_BINDING = 200;

/** The names of `auto [a, b] = pair;` are references into a copy that has no name, and are shown as the copy's parts. */
function unpacked(variable: Variable): Variable {
  const { type, source, at, location } = variable;
  const isCopy = /\bauto\s*(?:const\s*)?\[[^\]]*$/.test(source.text.slice(Math.max(0, at - LONGEST_BINDING), at));
  if (!isCopy || type.kind !== "pointer" || !type.isReference) return variable;
  return { ...variable, type: type.target(), location: followed(location) };
}

/** The name under which a lambda's call shows the object that holds its captures. */
export const CLOSURE = "(captures)";

function offsetOf({ lines, strays }: Source, line: number, byteColumn: number): number {
  const { start } = lines.span(line);
  // To the compiler a stray byte is one byte, whichever character shows it.
  const text = lines.text(line).replace(/[^ -~]/g, (unit, at: number) => (strays?.has(start + at) ? "?" : unit));
  return start + Buffer.from(text).toString("utf8", 0, Math.max(0, byteColumn - 1)).length;
}
