// Gives the boxes of one picture their parts in shapes. A reference from outside a shape then names its node, which gets a
// tag, in place of an arrow.
import { code, say } from "../explain/sentence.ts";
import type { Linked, Spot } from "./linked.ts";
import { allSlots, append, type Box, gather, isBlank, newBox, type Picture, type Slot } from "./model.ts";
import { rowNames } from "./row-names.ts";
import { contentsOf, heldBy } from "./sightings.ts";
import { UNREACHED } from "./strays.ts";
import { isRowLike, type Table } from "./tables.ts";
import { fit, wordsOf } from "./text.ts";

const MOST_MENTION = 20;
const MOST_VALUE = 8;

export interface Shapes {
  linked: Linked[];
  tables: Table[];
}

/** A chain or tree as one step has it. */
export interface Structure {
  linked: Linked;
  members: { box: Box; spot: Spot }[];
}

export interface Dressed extends Picture {
  structures: Structure[];
  /** Every box by its id, with those that are parts of shapes and so not among `objects`. */
  all: Map<string, Box>;
}

/** What a node goes by: its label, or else its type and its first value. */
export function nodeName(box: Box): string {
  const first = contentsOf(box).find(({ text, isNothing, fold }) => text && !isNothing && !fold);
  const title = wordsOf(box.title);
  return box.isLabelled || !first ? title : `${title} ${fit(first.text!, MOST_VALUE)}`;
}

/** A part of a shape has room for its values alone. What else there is to say of it goes beside it, or in its tooltip. */
function trim(box: Box): void {
  for (const slot of box.slots) slot.isUnset = slot.remark === "uninitialised";
  box.caption ??= box.slots.find(({ kind }) => kind === "caption")?.label;
  box.slots = box.slots.filter(({ isImplied, kind }) => !isImplied && kind !== "caption");
  for (const note of box.notes) box.tags.push({ text: wordsOf(note), colour: "muted" });
  box.notes.length = 0;
}

export function asNode(box: Box, linked: Linked): Box {
  box.form = linked.kind === "chain" && !linked.isCompact ? "link" : "fork";
  box.linked = linked;
  trim(box);
  if (linked.loads.has(box.id)) return Object.assign(box, { form: "brief" });
  for (const slot of contentsOf(box)) {
    if (linked.kind === "chain" && linked.loads.has(heldBy(slot) ?? "")) slot.way = "load";
    if (slot.label === linked.back) slot.way = "back";
    else if (linked.forward.includes(slot.label)) slot.way = "forward";
  }
  return box;
}

/** The calls of a recursion often give one place the same name, and the latest speaks for them. */
function mark(place: Box | Slot, { life, colour }: Box, { node, name, id, label }: Slot): void {
  const others = (place.markers ?? []).filter((marker) => marker.text !== label || marker.colour !== colour);
  place.markers = [
    ...others,
    { node, name, key: id, text: label, colour, isSolid: life === "running" || colour === "global" },
  ];
}

/** The way to a slot among these, through what is stored in place: `.queue.head`, or `[2].next`. */
function pathTo(slot: Slot, slots: Slot[]): string {
  const outer = slots.find((each) => allSlots([each]).includes(slot))!;
  const key = outer.kind === "field" || outer.kind === "variable" ? `.${outer.label}` : `[${outer.label}]`;
  return outer === slot ? key : key + pathTo(slot, outer.inner!);
}

/** What is folded or cut short may hold a row unseen. */
const isInSight = (slot: Slot): boolean => isBlank(slot) || (slot.kind !== "gap" && !slot.fold);

class Dresser {
  private readonly all = new Map<string, Box>();
  /** What each part of a shape is called from outside it. */
  private readonly names = new Map<string, { full: string; brief?: string; whole?: string }>();
  /** The parts that go by the same words, gathered when first needed. */
  private readonly namesakes = new Map<string, string[]>();
  /** The slots whose references their shape shows. */
  private readonly own = new Set<Slot>();
  private readonly parts = new Set<string>();
  private readonly ghosts: Box[] = [];

  constructor(
    private readonly picture: Picture,
    private readonly step: number,
  ) {
    for (const box of picture.scopes.concat(picture.objects)) this.all.set(box.id, box);
  }

  dress({ linked, tables }: Shapes): Dressed {
    const { picture, all, parts } = this;
    const structures = linked.map((each) => this.structure(each)).filter(({ members }) => members.length > 0);
    for (const table of tables) {
      if (table.kind === "chains") this.buckets(table);
      else this.table(table);
    }
    const apart = this.ghosts.flatMap(({ table }) => (table?.owner ? [table.loose] : []));
    for (const [{ id, type }, brief] of rowNames(apart)) this.names.set(id, { full: `${type} ${brief}`, brief });
    for (const box of all.values()) {
      if (parts.has(box.id)) trim(box);
      else if (box.kind === "object") box.form ??= "brief";
      for (const slot of allSlots(box.slots))
        if ((slot.target ?? slot.oldTarget) && !this.own.has(slot)) this.mention(box, slot);
    }
    const objects = [...picture.objects.filter(({ id }) => !parts.has(id)), ...this.ghosts];
    return { ...picture, objects, structures, all };
  }

  private structure(linked: Linked): Structure {
    const { spots } = linked.phases.find(({ until }) => this.step <= until)!;
    const members: Structure["members"] = [];
    for (const [id, spot] of spots) {
      const box = this.all.get(id);
      if (box && !this.parts.has(id)) members.push({ box, spot });
    }
    const ids = new Set<string | undefined>(members.map(({ box }) => box.id));
    const isMember = (id: string | undefined): boolean => ids.has(id);
    const keep = (slot: Slot): void => {
      if (!slot.target || isMember(slot.target.box)) this.own.add(slot);
      if (!isMember(slot.oldTarget?.box)) slot.oldTarget = undefined;
    };
    for (const { box } of members) {
      asNode(box, linked);
      this.parts.add(box.id);
      const load = linked.loads.get(box.id);
      const owner = this.all.get(load?.from ?? "");
      const isHeld = owner?.slots.some((slot) => heldBy(slot) === box.id);
      this.names.set(box.id, { full: isHeld ? `${load!.field} of ${nodeName(owner!)}` : nodeName(box) });
      for (const slot of box.slots.filter(({ way }) => way)) {
        const tray = linked.trays.includes(slot.label) ? this.all.get(heldBy(slot) ?? "") : undefined;
        const fits =
          tray?.sort && !isMember(tray.id) && !this.parts.has(tray.id) && tray.slots.every((each) => !each.inner);
        if (!tray || !fits) {
          keep(slot);
          continue;
        }
        this.nest(box, slot, tray, "tray");
        this.names.set(tray.id, { full: `${slot.label} of ${nodeName(box)}` });
        for (const child of contentsOf(tray)) keep(Object.assign(child, { way: "forward" }));
      }
    }
    // That no name reaches a node goes for all that hangs from it, and is said once.
    const led = new Set(
      gather(members, ({ box }) =>
        box.life === "alive" ? [] : box.slots.map((slot) => slot.way === "forward" && heldBy(slot)),
      ),
    );
    for (const { box } of members) if (led.has(box.id)) box.isHushed = box.tags.every(({ text }) => text === UNREACHED);
    return { linked, members };
  }

  private nest(outer: Box, slot: Slot, inner: Box, form: Box["form"]): void {
    slot.nested = inner;
    inner.form = form;
    inner.outer = outer.id;
    this.own.add(slot);
    this.parts.add(inner.id);
  }

  private buckets(table: Table): void {
    const box = this.all.get(table.id);
    if (!box || this.parts.has(box.id)) return;
    const loose = [...table.rows.keys()]
      .flatMap((id) => this.all.get(id) ?? [])
      .filter((node) => isRowLike(node, () => false) && !this.parts.has(node.id));
    Object.assign(box, { form: "table", table: { ...table, loose } });
    for (const node of loose) {
      Object.assign(node, { form: "chip", outer: box.id });
      this.parts.add(node.id);
      this.names.set(node.id, { full: nodeName(node) });
    }
    const keep = (slot: Slot, place: number | undefined): void => {
      if (!loose.some(({ id }) => id === heldBy(slot) && table.rows.get(id) === place)) return;
      this.own.add(slot);
      slot.oldTarget = undefined;
    };
    box.slots.forEach(keep);
    for (const { id, slots } of loose) for (const slot of slots) keep(slot, table.rows.get(id));
  }

  private table(table: Table): void {
    const rows = [...table.rows.keys()]
      .map((id) => this.all.get(id))
      .filter((row) => row !== undefined)
      .filter((row) => isRowLike(row, (id) => table.chips.has(id)) && !this.parts.has(row.id));
    const container = this.all.get(table.id);
    if (this.parts.has(table.id) || (!container && rows.length === 0)) return;
    // Rows may be made before their container, or outlive it. Its column heads then stand alone.
    const box =
      container ??
      newBox(
        table.id,
        "object",
        rows[0]!.title.map((part) => ({ ...part, text: rows[0]!.type ?? part.text })),
      );
    if (!container) this.ghosts.push(box);
    box.form = "table";
    if (box.sort === "set") {
      // A set shuffles its members as it grows, and their order means nothing.
      const arrivals = [...table.rows.keys()];
      const placeOf = (slot: Slot): number => (slot.target ? arrivals.indexOf(slot.target.box) : arrivals.length);
      box.slots.sort((a, b) => placeOf(a) - placeOf(b));
    }
    const whole = this.nameOf(box);
    for (const slot of box.slots) {
      const held = heldBy(slot);
      const row = rows.find(({ id }) => id === held);
      if (!row || this.parts.has(row.id)) continue;
      this.nest(box, slot, row, "row");
      const key = slot.kind === "field" ? `.${slot.label}` : `[${slot.label}]`;
      const first = table.kind === "records" ? contentsOf(row)[0]?.text : undefined;
      this.names.set(row.id, {
        full: whole + key,
        brief: first ? `${key} ${fit(first, MOST_VALUE)}` : undefined,
        whole,
      });
    }
    const loose = rows.filter(({ id }) => !this.parts.has(id));
    for (const row of loose) {
      row.form = "row";
      row.outer = box.id;
      this.parts.add(row.id);
      // A row that is gone or out of reach has a word of its own.
      if (row.life === "alive" && container?.slots.every(isInSight))
        row.tags.push({ text: "outside", colour: "muted" });
    }
    for (const row of table.chips.size > 0 ? rows : []) {
      for (const slot of row.slots) {
        const chip = table.chips.has(heldBy(slot) ?? "") ? this.all.get(heldBy(slot)!)! : undefined;
        if (!chip || this.parts.has(chip.id)) continue;
        this.nest(box, slot, chip, "chip");
        this.names.set(chip.id, { full: `${this.names.get(row.id)?.full ?? this.nameOf(row)}[${slot.label}]` });
      }
    }
    box.table = { ...table, loose };
  }

  /** The first variable or field that holds a box, or else one that did until this step. */
  private nameOf({ id, title }: Box): string {
    let last: string | undefined;
    for (const { slots } of this.all.values()) {
      for (const slot of slots) {
        if (heldBy(slot) !== id || (slot.kind !== "variable" && slot.kind !== "field")) continue;
        if (!slot.isGone) return slot.label;
        last ??= slot.label;
      }
    }
    return last ?? wordsOf(title);
  }

  /** Whether another part of a shape goes by the same words. Not every node has room for the number after its value. */
  private isAmbiguous(id: string): boolean {
    const wordsIn = (name: string): string => fit(name.replace(/(?<= .+) #\d+$/, ""), MOST_MENTION);
    if (this.namesakes.size === 0)
      for (const [each, { full }] of this.names) append(this.namesakes, wordsIn(full), each);
    return this.namesakes.get(wordsIn(this.names.get(id)!.full))!.length > 1;
  }

  private mention(box: Box, slot: Slot): void {
    const old = this.names.get(slot.oldTarget?.box ?? "");
    if (old) {
      slot.was = fit(old.full, MOST_MENTION);
      slot.oldTarget = undefined;
    }
    const name = this.names.get(slot.target?.box ?? "");
    if (!name) return this.pointInto(box, slot);
    const target = this.all.get(slot.target!.box)!;
    const part = heldBy(slot) ? undefined : allSlots(target.slots).find(({ id }) => id === slot.target!.slot);
    const isItem = slot.kind === "item" || slot.kind === "member";
    // One note can name only one table.
    const isOfOne = box.slots.every((each) => (this.names.get(heldBy(each) ?? "") ?? name).whole === name.whole);
    const brief = isItem && isOfOne ? name.brief : undefined;
    const whole = brief ?? name.full;
    // Values are what tells a row from the others, so its type gives way to them.
    const short = whole.length > MOST_MENTION && !name.whole ? (name.brief ?? whole) : whole;
    slot.mention = `${part ? `${part.label} of ` : ""}${fit(short, MOST_MENTION)}`;
    if (brief && name.whole && box.notes.length === 0 && box.form === "brief" && !box.linked)
      box.notes.push(say`items of ${code(name.whole)}`);
    // The arrows of a chain or tree keep to its own channels, and none of those leads into a list's chains.
    const isOutOfReach =
      this.all.get(box.outer ?? box.id)?.linked !== undefined &&
      this.all.get(target.outer ?? "")?.table?.kind === "chains";
    slot.showsArrow =
      !isItem &&
      !isOutOfReach &&
      Boolean(slot.change ?? (slot.isSelected || slot.isPointed || target.isSelected || slot.kind === "result"));
    if (part || slot.isGone || box.life === "gone") return;
    if (slot.kind === "variable") mark(target, box, slot);
    // An element has a tag only where its words would fit two nodes.
    else if (
      slot.kind === "field" ? !this.parts.has(box.id) : (isItem || slot.kind === "entry") && this.isAmbiguous(target.id)
    ) {
      const path = pathTo(slot, box.slots);
      const text = fit(box.kind === "scope" ? path.slice(1) : this.nameOf(box) + path, MOST_MENTION);
      target.markers = [
        ...(target.markers ?? []),
        { node: slot.node, name: slot.name, key: slot.id, text, colour: "muted", isSolid: true },
      ];
    }
  }

  /** A variable that points at an element of a plain array is a tag on that cell, so that the cells can lie side by side. */
  private pointInto(box: Box, slot: Slot): void {
    const target = this.all.get(slot.target?.box ?? "");
    if (!target || slot.target!.slot === undefined || slot.pointer !== "address") return;
    const isIt = ({ id }: Slot): boolean => id === slot.target!.slot;
    const array = allSlots(target.slots).find(({ inner }) => inner?.some(isIt));
    const cells = array?.inner ?? target.slots;
    const cell = cells.find(isIt);
    if (cell?.kind !== "item" || cell.isGone || cells.some((each) => each.target ?? each.inner)) return;
    // An arrow to the side of a block meets its first element.
    if (!array && heldBy(slot)) slot.meetsSide = true;
    if (slot.meetsSide || slot.kind !== "variable" || (array && array.kind !== "variable")) return;
    slot.mention = `${fit(array?.label ?? this.nameOf(target), MOST_MENTION)}[${cell.label}]`;
    slot.showsArrow = Boolean(slot.change ?? (slot.isSelected || slot.isPointed));
    if (slot.oldTarget?.box === target.id) slot.oldTarget = undefined;
    if (!slot.isGone) mark(cell, box, slot);
  }
}

/** It changes the picture's boxes. */
export const dress = (picture: Picture, step: number, shapes: Shapes): Dressed =>
  new Dresser(picture, step).dress(shapes);
