// How each kind of value appears in its slot.
import { code, counted, say } from "../explain/sentence.ts";
import { wordingOf } from "../explain/wording.ts";
import type { Known } from "../trace/keywords.ts";
import type { State } from "../trace/state.ts";
import { keyOf, nodeOf, type Plain, type Pointer, type Value } from "../trace/values.ts";
import { briefOf, isPlainFunction, signatureOf } from "./code.ts";
import type { Context } from "./context.ts";
import { allSlots, type Box, boxId, fieldId, itemId, newBox, type Slot, type Target } from "./model.ts";
import { MOST_FULL_TEXT, MOST_NAME, SlotLister } from "./slots.ts";
import { fit, wordsOf } from "./text.ts";
import { timesOpened } from "./view.ts";

const MOST_TEXT = 26;
/** The text of a library's function or class, which stands in place of an arrow. */
const MOST_CODE_TEXT = 32;
const MOST_NESTING = 6;
/** In the search for what an aggregate is stored in: how many levels, and how many holders at each. */
const MOST_LEVELS = 24;
const MOST_HOLDERS = 64;
/** How many slots of a drawing are stored in place before further aggregates are folded. */
const MOST_IN_PLACE = 400;
/** How many changed slots get to show their objects, whatever the budget. */
const MOST_FORCED = 8;
const MOST_PLAIN_BOXES = 150;

const REMARKS: Record<Known<"unknownReason">, string> = {
  unrecorded: "not recorded",
  hole: "empty",
  uninitialised: "uninitialised",
  indeterminate: "garbage",
  dangling: "dangling",
  accessor: "getter and setter",
  getter: "getter",
  setter: "setter",
};

/** The walk that decides which nodes get a box. */
export interface Walk {
  readonly boxes: Map<string, Box>;
  /** Whether the node has a box, now or already. */
  show(node: number, isForced?: boolean): boolean;
  showCaptured(node: number): void;
  /** Notes a node that is held by what is being walked, but gets no box for that. */
  pass(node: number): void;
}

export class Filler {
  /** For an aggregate stored in place: its box and slot. */
  private readonly homes = new Map<number, { box: Box; slot: Slot }>();
  private readonly pointers: { slot: Slot; key: "target" | "oldTarget"; pointer: Pointer }[] = [];
  private readonly olds: { slot: Slot; old: Value }[] = [];
  /** The slots that get an arrow only if something else gives their object a box. */
  private readonly quiet: { box: Box; slot: Slot; node: number }[] = [];
  private readonly plainCounts = new Map<Box, number>();
  private forcedLeft = MOST_FORCED;
  private nesting = 0;
  private inPlace = 0;

  constructor(
    private readonly context: Context,
    private readonly walk: Walk,
  ) {}

  slotsOf(box: Box, node: number, state: State): Slot[] {
    const slots = new SlotLister(this.context, node, state, (slot, value, old) =>
      this.fill(box, slot, value, old),
    ).all();
    // A hidden function still keeps its scopes alive, and those hold data.
    for (const [, value] of this.context.view.hideCode ? state.fields(node) : []) {
      if (this.context.hides(value) && !this.context.object(nodeOf(value))!.library)
        this.walk.showCaptured(nodeOf(value));
    }
    return slots;
  }

  isInPlace(node: number): boolean {
    return this.homes.has(node);
  }

  isStoredInPlace(node: number): boolean {
    const { state, changes } = this.context;
    return this.ownerOf(node, state.exists(node) ? state : changes.before) !== 0;
  }

  /** The node whose box would hold this one: itself, unless it is stored in place. */
  outermost(node: number): number {
    for (let level = 0; level < MOST_LEVELS; level++) {
      const owner = this.ownerOf(node, this.context.state);
      if (!owner) break;
      node = owner;
    }
    return node;
  }

  fill(box: Box, slot: Slot, value: Value | undefined, old?: Value): Slot {
    if (old && (!value || keyOf(old) !== keyOf(value))) {
      if (old.kind === "plain") slot.was = fit(old.text, MOST_TEXT);
      else if (old.kind !== "unknown" && old.kind !== "inline") this.olds.push({ slot, old });
    }
    if (value?.kind === "plain") this.plain(slot, value);
    else if (value?.kind === "unknown") slot.remark = wordingOf(REMARKS, value.reason) ?? "unknown";
    else if (value?.kind === "inline") this.inline(box, slot, value.node);
    else if (value?.kind === "pointer") this.pointer(slot, value);
    else if (value) this.reference(box, slot, value);
    return slot;
  }

  /** Adds the arrows that this step moved or removed. What they led to may have just been lost. */
  followOldValues(): void {
    const { context, walk } = this;
    for (const { slot, old } of this.olds.splice(0)) {
      const node = nodeOf(old);
      if (old.kind === "pointer") this.pointers.push({ slot, key: "oldTarget", pointer: old });
      else if (context.hides(old) || context.isJustAName(node)) continue;
      else if (walk.boxes.has(boxId(node)) || (context.reach.isLost(node) && walk.show(node))) {
        slot.oldTarget = { box: boxId(node) };
      }
    }
  }

  /** Aims the pointers, now that every slot is known. */
  finish(): void {
    for (const { box, slot, node } of this.quiet) {
      const isShown = this.walk.boxes.has(boxId(node));
      if (isShown)
        Object.assign(slot, { target: { box: boxId(node) }, isBrief: false, text: undefined, remark: undefined });
      else if (slot.isImplied) box.slots = box.slots.filter((each) => each !== slot);
    }
    for (const { slot, key, pointer } of this.pointers) {
      slot[key] = this.aim(pointer);
      if (key === "target" && !slot.target) slot.remark = "points into a fold";
    }
    for (const [box, count] of this.plainCounts) box.status = say`${count > 1 && `shared by ${count}`}`;
  }

  private plain(slot: Slot, value: Plain): void {
    const text = value.length === undefined ? value.text : `${value.text}…`;
    const short = fit(text, MOST_TEXT);
    const cut = value.length === undefined ? "" : ` (cut short, of length ${value.length})`;
    const fullText = short === text && !cut ? undefined : fit(text, MOST_FULL_TEXT) + cut;
    slot.isNothing = this.context.dialect.isNothing(value);
    // Without an identity, a box of its own would claim that the value is shared with nothing.
    const isBoxed = this.context.view.plain === "objects" && value.identity !== undefined && !slot.isGone;
    const id = isBoxed ? `plain ${value.identity}` : "";
    let box = isBoxed ? this.walk.boxes.get(id) : undefined;
    if (!isBoxed || (!box && this.plainCounts.size >= MOST_PLAIN_BOXES)) {
      slot.text = short;
      slot.fullText = fullText;
      return;
    }
    if (!box) {
      box = newBox(id, "object", [code(fit(value.type, MOST_NAME))]);
      box.slots.push({ id, kind: "caption", label: short, fullText });
      this.walk.boxes.set(id, box);
    }
    this.plainCounts.set(box, (this.plainCounts.get(box) ?? 0) + 1);
    slot.target = { box: id };
  }

  private reference(box: Box, slot: Slot, value: Value): void {
    const { context } = this;
    const { state, dialect } = context;
    const node = nodeOf(value);
    const brief = context.hasShapes ? briefOf(context, slot, node) : undefined;
    if (context.isJustAName(node) || context.hides(value)) {
      slot.text = fit(dialect.print(state, value, { width: MOST_FULL_TEXT }), MOST_CODE_TEXT);
      slot.isBrief = context.hasShapes;
      if (context.hides(value)) this.walk.showCaptured(node);
    } else if (slot.kind === "field" && context.object(node)?.name === slot.name && isPlainFunction(context, node)) {
      slot.signature = signatureOf(state, node);
    } else if (brief || slot.isImplied) {
      Object.assign(slot, brief);
      this.quiet.push({ box, slot, node });
      this.walk.pass(node);
    } else if (this.walk.show(node, slot.change !== undefined && this.forcedLeft-- > 0)) {
      slot.target = { box: boxId(node) };
      if (timesOpened(context.view, `object ${node}`)) this.walk.boxes.get(boxId(node))!.refold = `object ${node}`;
    } else this.fold(slot, node);
  }

  private fold(slot: Slot, node: number): void {
    const { state, dialect } = this.context;
    slot.text = fit(wordsOf(dialect.noun(state, node)), MOST_NAME).replace(/ object$/, "");
    slot.fold = `object ${node}`;
  }

  private inline(box: Box, slot: Slot, node: number): void {
    const { state, view } = this.context;
    const isOpened = timesOpened(view, `object ${node}`) > 0;
    if (this.homes.has(node)) return void (slot.remark = "shown above");
    this.homes.set(node, { box, slot });
    if (!isOpened && (this.nesting >= MOST_NESTING || this.inPlace >= MOST_IN_PLACE)) return this.fold(slot, node);
    this.nesting++;
    slot.inner = this.slotsOf(box, node, state);
    this.nesting--;
    this.inPlace += slot.inner.length;
    slot.text = fit(this.context.object(node)?.type ?? "", MOST_NAME);
    if (slot.isGone) for (const part of allSlots(slot.inner)) part.isGone = true;
    const step = state.doubtUntil(node);
    if (step) slot.remark = `may have changed by step ${step}`;
  }

  private pointer(slot: Slot, pointer: Pointer): void {
    if (!this.context.state.exists(pointer.node) && !slot.isGone) return void (slot.remark = "dangling");
    slot.pointer = pointer.alias ? "alias" : "address";
    if (pointer.alias) slot.remark = "another name for";
    const outermost = this.homes.has(pointer.node) ? 0 : this.outermost(pointer.node);
    const isGone = !this.context.state.exists(pointer.node);
    if (!outermost || isGone || this.walk.show(outermost)) this.pointers.push({ slot, key: "target", pointer });
    else this.fold(slot, outermost);
  }

  /** The node in whose slot this one is stored, or 0. */
  private ownerOf(node: number, state: State): number {
    if (state.trace.isScope(node)) return 0;
    const isIt = (value: Value): boolean => value.kind === "inline" && value.node === node;
    const holders = [
      ...state.variablesHolding(node, MOST_HOLDERS).map(({ scope }) => scope),
      ...state.objectsHolding(node, MOST_HOLDERS),
    ];
    // An array's elements are all stored alike, so its first tells whether the rest are worth a look.
    const hasItem = (holder: number): boolean =>
      state.items(holder, 0, 1)[0]?.kind === "inline" && state.items(holder).some(isIt);
    return holders.find((holder) => state.fields(holder).some(([, value]) => isIt(value)) || hasItem(holder)) ?? 0;
  }

  private aim({ node, name, index }: Pointer): Target | undefined {
    const home = this.homes.get(node);
    const box = home?.box ?? this.walk.boxes.get(boxId(node));
    if (!box) return undefined;
    const whole = { box: box.id, slot: home?.slot.id };
    const slots = home ? home.slot.inner : box.slots;
    if (!slots || (name === undefined && index === undefined)) return whole;
    const id = index === undefined ? fieldId(node, name!) : itemId(node, index);
    if (slots.some((slot) => slot.id === id)) return { box: box.id, slot: id };
    if (index === undefined) return whole;
    const { state } = this.context;
    const recorded = state.length(node);
    const length = state.length(node) + state.omitted(node);
    if (index < 0 || index >= length) {
      const remark = index === length ? "past the end" : `out of bounds (of ${counted(length, "element")})`;
      slots.splice(index < 0 ? 0 : slots.length, 0, { id, kind: "item", label: String(index), remark, isGone: true });
      return { box: box.id, slot: id };
    }
    const gaps = slots.filter((slot) => slot.kind === "gap" && !slot.refold);
    const startOf = (gap: Slot): number => Number(/ items (\d+)$/.exec(gap.id)?.[1] ?? recorded);
    return { box: box.id, slot: gaps.filter((gap) => startOf(gap) <= index).at(-1)?.id };
  }
}
