// Keeps the cells in step with the program's memory, and their nodes in the trace.
import type { Change, ObjectNode } from "../../../trace/ops.ts";
import { keyOf, type Value } from "../../../trace/values.ts";
import type { TraceWriter } from "../../../trace/writer.ts";
import { arrayOf, contains, isElastic, reachesOut, type Type } from "../debug/types.ts";
import type { Memory } from "../machine/memory.ts";
import type { Plan } from "../plan.ts";
import { isOptional } from "./access.ts";
import { Atlas, spans } from "./atlas.ts";
import { addressOf, type Allocation, type Birth, Cell, changeOf, type Edit } from "./cells.ts";
import { pointerTo, Region, unknown } from "./cells.ts";
import { Containers, type Listing, MOST_ELEMENTS } from "./containers.ts";
import { Decoder, isFilling } from "./decoder.ts";
import { readContainer, reordering } from "./elements.ts";
import { expectGaps } from "./fillings.ts";
import { holdsText } from "./places.ts";
import { Pointers, type Usage } from "./pointers.ts";

export class Store {
  readonly atlas: Atlas;
  readonly pointers: Pointers;
  /** The cells with bytes that are not decoded, which may hide a pointer. */
  readonly opaque = new Set<Cell>();
  /** The cells of type `std::shared_ptr`. */
  readonly shared = new Set<Cell>();
  /** Those of type `std::weak_ptr`. */
  readonly weak = new Set<Cell>();
  /** Whether destructors are running at a closing brace. What they destroy keeps what it last held. */
  isClosing = false;
  private readonly decoder: Decoder;
  private readonly containers: Containers;
  /** The pointers that must be resolved again. */
  private readonly stranded = new Set<Cell>();
  private readonly dead: number[] = [];

  constructor(
    readonly memory: Memory,
    private readonly writer: TraceWriter,
    plan: Plan,
  ) {
    this.atlas = new Atlas(memory);
    this.pointers = new Pointers(this, plan);
    this.decoder = new Decoder(memory, this.atlas, this.pointers);
    this.containers = new Containers(memory, this.atlas, plan);
  }

  /** Its value is unread until `populate`, so that variables which point at each other can all be made first. */
  createVariable(type: Type, address: number, scope: number, name: string): Cell {
    const region = new Region("variable");
    region.root = this.build(new Cell(type, address, region, scope, name));
    this.atlas.add(region);
    return region.root;
  }

  /** Something outside any variable. A lone scalar becomes an array of one, since only a node can be pointed at. */
  createObject(region: Region, type: Type, address: number, birth: Birth, caption: string): Cell {
    const isNode = ["struct", "array", "vector", "container", "void", "opaque"].includes(type.kind);
    const root = new Cell(isNode ? type : { ...arrayOf(type, 1), name: `${type.name} ` }, address, region, 0, "");
    region.root = this.build(root);
    root.node ||= this.writer.define({ op: "object", shape: "opaque", type: type.name });
    this.writer.write({ op: "fill", node: root.node, changes: [{ kind: "summary", text: caption }] });
    this.atlas.add(region);
    this.populate(root, birth);
    return root;
  }

  /** Reads a new cell for the first time. */
  populate(cell: Cell, birth: Birth, usage: Usage = "stored"): Value {
    const { type, node, parts, length } = cell;
    const raw = this.decoder.bytesOf(cell);
    if (type.kind !== "struct" && type.kind !== "array") {
      if (raw && birth === "unseen") cell.blank = { raw, value: unknown("unrecorded") };
      else if (raw && birth === "fresh" && isFilling(cell, raw)) cell.blank = { raw, value: unknown("uninitialised") };
      const edits: Edit[] = [];
      this.read(cell, raw, edits, birth === "set", usage);
      for (const { changes, misplaced = [] } of edits)
        if (changes) this.writer.write({ op: "fill", node, changes: [...changes, ...reordering(misplaced)] });
      return cell.value;
    }
    for (const part of parts) this.populate(part, birth);
    const values = parts.map(({ value }) => value);
    const changes: Change[] =
      type.kind === "struct" ? parts.map(changeOf) : [{ kind: "splice", start: 0, remove: 0, values }];
    if (length > parts.length) changes.push({ kind: "omitted", count: length - parts.length });
    this.writer.write({ op: "fill", node, changes });
    cell.raw = raw;
    return (cell.value = { kind: "inline", node });
  }

  /** All that has changed since the last call, and all that was touched. */
  refresh(): Edit[] {
    const edits: Edit[] = [];
    // It expires with no change to its own bytes.
    for (const cell of this.weak) if (cell.known.target && this.decoder.ownersOf(cell) === 0) this.atlas.touch(cell);
    for (const { root } of this.atlas.suspects()) if (!root.isDead) this.compare(root, edits);
    for (const cell of this.stranded) {
      this.stranded.delete(cell);
      const old = cell.known.target?.cell;
      const loss = old?.isDead && old.parent && !old.region.root.isDead ? "orphaned" : "stranded";
      if (!cell.isDead && (this.awaitValue(cell) || this.decoder.resolveAgain(cell))) edits.push({ cell, loss });
    }
    return edits;
  }

  /** Lets a pointer dangle if it led into an `optional` that is empty now, and says whether it did. */
  private awaitValue(pointer: Cell): boolean {
    let home = pointer.known.target?.cell;
    if (!home?.isDead) return false;
    while (home?.isDead) home = home.parent;
    if (!home || !isOptional(home) || home.length > 0 || !spans(home, this.decoder.addressIn(pointer))) return false;
    (home.waiting ??= new Set()).add(pointer);
    pointer.aim({});
    pointer.value = unknown("dangling");
    return true;
  }

  /** Ends a region. Its nodes are freed in the trace by the next `sweep`. */
  release(region: Region): void {
    this.atlas.bury(region);
    this.kill(region.root);
  }

  /** Ends a region whose memory lives on as another, so that pointers to it will lead to that one. */
  replace(region: Region): void {
    for (const pointer of region.pointers) this.stranded.add(pointer);
    this.discard(region);
  }

  /** Ends a region that no pointer can lead to later. */
  discard(region: Region): void {
    this.atlas.remove(region);
    this.kill(region.root);
  }

  get hasStranded(): boolean {
    return this.stranded.size > 0;
  }

  sweep(): void {
    for (const node of this.dead.splice(0)) this.writer.write({ op: "free", node });
  }

  private kill(root: Cell): void {
    for (const cell of root.all()) {
      if (cell.node && !cell.isDead) this.dead.push(cell.node);
      cell.isDead = true;
      cell.aim({});
      this.opaque.delete(cell);
      this.shared.delete(cell);
      this.weak.delete(cell);
    }
  }

  build(cell: Cell): Cell {
    const { type, address, region } = cell;
    region.budget--;
    if (type.kind === "opaque" || type.kind === "void") this.opaque.add(cell);
    if (type.kind === "pointer" && type.isShared) this.shared.add(cell);
    if (type.kind === "pointer" && type.isWeak) this.weak.add(cell);
    if (type.kind !== "struct" && type.kind !== "array" && !isElastic(type)) return cell;
    cell.node = this.writer.define({ op: "object", shape: shapeOf(type), type: type.name.trim() });
    if (type.kind === "array") {
      cell.data = address;
      this.extend(cell, type.count);
    } else if (type.kind === "struct") {
      cell.parts = type.fields.map((field) => {
        const part = new Cell(field.type, address + field.offset, region, cell.node, field.name, cell);
        part.bits = field.bits;
        return this.build(part);
      });
    }
    return cell;
  }

  /** Gives an array or vector a cell for each new element, as far as the limits allow. */
  private extend(cell: Cell, length: number): Cell[] {
    const { parts, region, data, node } = cell;
    const element = cell.element!;
    const first = parts.length;
    cell.length = length;
    for (let index = first; index < Math.min(length, MOST_ELEMENTS) && region.budget > 0; index++) {
      parts.push(this.build(new Cell(element, data + index * element.size, region, node, index, cell)));
    }
    if (length > parts.length && contains(element, "pointer", "vector", "container", "opaque")) this.opaque.add(cell);
    return parts.slice(first);
  }

  compare(cell: Cell, edits: Edit[]): void {
    const { type } = cell;
    const raw = this.decoder.bytesOf(cell);
    const isSame = raw ? cell.raw?.equals(raw) === true : cell.raw === undefined && !cell.node;
    if (isSame && !reachesOut(type)) return;
    if (type.kind === "struct" || type.kind === "array") {
      if (raw && cell.element?.kind === "scalar" && cell.element.size === 1) expectGaps(cell, raw);
      cell.raw = raw;
      for (const part of cell.parts) this.compare(part, edits);
    } else if (type.kind !== "opaque" && type.kind !== "void") this.read(cell, raw, edits);
  }

  private read(cell: Cell, raw: Buffer | undefined, edits: Edit[], isSet = false, usage: Usage = "stored"): void {
    const { value: old, data, expected } = cell;
    const isMoved = cell.type.kind === "pointer" && !(raw && cell.raw?.equals(raw));
    const { type } = cell;
    const listing = this.listingOf(cell, raw);
    if (type.kind === "container")
      cell.value = listing ? { kind: "inline", node: cell.node } : (cell.blank?.value ?? old);
    else if (type.kind === "string" && type.isView) cell.value = this.decoder.viewed(cell, this.isClosing);
    else cell.value = this.decoder.decode(cell, raw, isSet, usage);
    this.stranded.delete(cell);
    cell.raw = raw;
    cell.expected = undefined;
    const isWritten = expected?.isCertain && !(cell.parent && cell.value.kind === "unknown");
    if (isWritten || keyOf(old) !== keyOf(cell.value) || (isMoved && cell.value.kind === "pointer"))
      edits.push({
        cell,
        loss: type.kind === "string" && type.isView && cell.value.kind === "unknown" ? "stranded" : undefined,
      });
    if (listing) cell.blank = undefined;
    if (listing) readContainer(this, cell, listing, edits);
    if (type.kind === "string" && cell.data !== data) {
      const block = this.atlas.allocationAt(cell.data);
      this.adopt(cell, block?.address === cell.data ? [block] : []);
    }
    if (cell.type.kind === "vector" && cell.value.kind === "inline") this.readElements(cell, edits);
    if (data && cell.data !== data) this.strand(cell);
  }

  private listingOf(cell: Cell, raw: Buffer | undefined): Listing | undefined {
    const { type, blank } = cell;
    if (type.kind !== "container") return undefined;
    // Memory that got no filling may hold what an earlier container left there.
    const isUnseen = blank?.value.kind === "unknown" && blank.value.reason === "unrecorded";
    const listing = isUnseen && raw?.equals(blank.raw) ? undefined : this.containers.list(type, cell.address);
    // The destructors of `optional` and `forward_list` leave no other sign than that they are empty.
    cell.isDestroyed = listing?.length === 0 && cell.length > 0 && (this.isClosing || cell.isDestroyed);
    return cell.isDestroyed ? undefined : listing;
  }

  private readElements(cell: Cell, edits: Edit[]): void {
    const contents = this.decoder.contentsOf(cell);
    // A destroyed vector keeps what it last held, for as long as its variable is shown.
    if (!contents) return;
    const { data, length, allocation } = contents;
    const { parts } = cell;
    const shift = data - cell.data;
    const omitted = cell.length - parts.length;
    const removed = parts.splice(length);
    for (const part of removed) this.drop(part);
    if (shift) for (const part of parts) move(part, shift);
    cell.data = data;
    if (shift || (allocation && (allocation.owner !== cell || length > cell.length)))
      this.adopt(cell, allocation ? [allocation] : []);
    if (removed.length > 0) this.strand(cell);
    const start = parts.length;
    for (const part of parts) this.compare(part, edits);
    const values = this.extend(cell, length).map((part) => this.populate(part, "copied"));
    const changes: Change[] =
      removed.length + values.length > 0 ? [{ kind: "splice", start, remove: removed.length, values }] : [];
    if (length - parts.length !== omitted) changes.push({ kind: "omitted", count: length - parts.length });
    if (changes.length > 0) edits.push({ cell, changes });
  }

  /** Ends an element that its container no longer has. */
  drop(part: Cell): void {
    part.region.budget += [...part.all()].length;
    this.kill(part);
  }

  /** Says which blocks hold the contents of a container or a string now. A move hands them from one to another. */
  adopt(owner: Cell, blocks: Allocation[]): void {
    const kept = new Set(blocks);
    for (const block of owner.blocks ?? []) if (block.owner === owner && !kept.has(block)) block.owner = undefined;
    owner.blocks = blocks;
    for (const block of blocks) {
      block.owner = owner;
      for (const region of block.regions) this.replace(region);
      this.rouse(block);
    }
  }

  /** Ends what was shown of a block that has been freed. */
  retire(block: Allocation): void {
    this.atlas.retire(block);
    for (const region of block.regions) this.release(region);
    this.rouse(block);
    // A variable's end is seen by itself, but a temporary's only by this.
    if (block.owner?.region.kind !== "temporary") return;
    for (const pointer of block.owner.region.pointers) if (pointer.leadsInto === block) this.stranded.add(pointer);
  }

  /** Finds the pointers that a container or a string left behind when its contents moved. */
  strand(container: Cell): void {
    for (const pointer of container.waiting ?? [])
      if (spans(container, this.decoder.addressIn(pointer))) this.stranded.add(pointer);
    container.waiting = undefined;
    for (const pointer of container.region.pointers) {
      const target = pointer.known.target!;
      if (!target.cell.isWithin(container)) continue;
      const address = this.decoder.addressIn(pointer);
      const isThere = target.cell.type.kind === "string" ? holdsText(target.cell, address) : false;
      const isRight = (isThere || addressOf(target) === address) && keyOf(pointerTo(target)) === keyOf(pointer.value);
      if (!isRight || target.cell.isDead || pointer.leadsInto?.isFreed) this.stranded.add(pointer);
    }
  }

  private rouse(block: Allocation): void {
    for (const pointer of block.adrift ?? []) if (pointer.leadsInto === block) this.stranded.add(pointer);
    block.adrift = undefined;
  }
}

function shapeOf(type: Type): ObjectNode["shape"] {
  if (type.kind === "container" && type.isMap) return "mapping";
  return type.kind === "struct" || (type.kind === "container" && type.layout === "function") ? "instance" : "sequence";
}

/** What lies in a block of its own stays where it is. */
function move(cell: Cell, shift: number): void {
  if (cell.home) return;
  cell.address += shift;
  if (cell.type.kind === "array") cell.data += shift;
  if (cell.type.kind !== "vector") for (const part of cell.parts) move(part, shift);
}
