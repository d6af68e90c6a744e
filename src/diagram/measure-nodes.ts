// The nodes of chains and trees. All those of one structure get one size, so that they stand on a lattice.
import { code } from "../explain/sentence.ts";
import { type Cell, labelWidth, PAD, PORT, ROW, type Sized, tileWidth, TIMES, valueWidth } from "./cells.ts";
import { measureObject, naturalWidth, sized } from "./measure.ts";
import { type Box, isBlank, type Slot } from "./model.ts";
import { codeWidth, TAG_SIZE, wordsOf } from "./text.ts";

/** The height of a fork's line of ports. */
const PORTS = 18;
/** The room for a count in small letters. */
const COUNT = 37;
/** Before a count that has no port on its left, where an arrow's head arrives. */
const CLEAR_OF_HEAD = 5;
const INSET = 2;
const TRAY_FOOT = 3;
const LABEL_GAP = 10;
const NONE = new Set<string>();

export interface Size {
  width: number;
  height: number;
}

/** A link as it is drawn: with its links last, and without a label that only repeats one of its values. */
function linkOf(box: Box): Box {
  const rank = ({ way }: Slot): number => (way ? ["forward", "back", "load"].indexOf(way) : -1);
  const isRepeated = box.slots.some(({ text }) => wordsOf(box.title) === `${box.type} ${text}`);
  const title = isRepeated ? [code(box.type!)] : box.title;
  return {
    ...box,
    title,
    fullTitle: box.title,
    tags: [],
    slots: box.slots.filter((slot) => !isBlank(slot)).sort((a, b) => rank(a) - rank(b)),
  };
}

/** Whether a link is just a dot or a stroke. Any other value has to be written out. */
const isPort = ({ way, target, mention, isNothing, nested }: Slot): boolean =>
  way !== undefined && (nested !== undefined || isNothing === true || (target !== undefined && mention === undefined));

const portWidth = (slot: Slot): number =>
  isPort(slot)
    ? PORT + (slot.kind === "item" || slot.kind === "member" ? 0 : codeWidth(slot.label, TAG_SIZE))
    : tileWidth(slot);

function measureTray(box: Box, least: number): Sized {
  const slots = box.slots.filter((slot) => !isBlank(slot));
  const inside = slots.reduce((sum, slot) => sum + portWidth(slot), 0);
  const width = Math.max(least, inside + TIMES);
  let x = Math.min((width - inside) / 2, width - inside - TIMES);
  const cells = slots.map((slot): Cell => {
    x += portWidth(slot);
    return {
      slot,
      form: isPort(slot) ? "port" : "tile",
      x: x - portWidth(slot),
      y: 0,
      width: portWidth(slot),
      height: PORTS,
    };
  });
  const count = { x: width - TIMES / 2, y: PORTS / 2 };
  return { box, head: PORTS, cells, column: 0, x: 0, y: 0, width, height: PORTS, count };
}

/** Its values, and under them its links with its count between. A single value needs no label. */
function measureFork(box: Box, least: Size): Sized {
  const values = box.slots.filter((slot) => !isPort(slot) && !isBlank(slot));
  const isChain = box.linked!.kind === "chain";
  const back = box.slots.find((slot) => isPort(slot) && slot.way === "back");
  const trays = box.slots.filter(({ nested }) => nested).map(({ nested }) => nested!);
  const ports = box.linked!.forward.filter((name) => !box.slots.some(({ label, nested }) => label === name && nested));
  const isBare =
    values.length === 1 && values[0]!.text !== undefined && !values[0]!.way && !values[0]!.inner && !values[0]!.fold;
  const number = /(?<= )#\d+$/.exec(wordsOf(box.title))?.[0];
  const before =
    (back && isChain ? PORT : 0) +
    (number && isBare && !(back && isChain) ? Math.ceil(codeWidth(number, TAG_SIZE)) + INSET : 0);
  const aside = before + (back && !isChain ? PORT : 0) + (trays.length > 0 ? COUNT : 0);
  const needed = values.map(
    (slot) =>
      (isBare
        ? tileWidth(slot) + 2 * INSET
        : labelWidth(slot) + LABEL_GAP + Math.max(PORT, valueWidth(slot)) + 2 * PAD) + aside,
  );
  const margin = ports.length === 1 ? CLEAR_OF_HEAD : 0;
  const foot = ports.length > 0 ? ports.length * PORT + (trays.length > 0 ? 0 : margin + COUNT + INSET) : 0;
  const width = Math.ceil(
    Math.max(least.width, foot, aside, ...needed, ...trays.map((tray) => measureTray(tray, 0).width + 2 * TRAY_FOOT)),
  );
  const lines = (ports.length > 0 ? PORTS : 0) + trays.length * (PORTS + TRAY_FOOT);
  const height = Math.max(least.height, Math.max(1, values.length) * ROW + 2 * INSET + lines);

  const cells = values.map((slot, index): Cell => {
    const side = isBare ? INSET : PAD;
    return {
      slot,
      form: isBare ? "tile" : "row",
      x: side + before,
      y: INSET + index * ROW,
      width: width - 2 * side - aside,
      height: ROW,
    };
  });
  if (back)
    cells.push({
      slot: back,
      form: "port",
      x: isChain ? INSET : width - PORT - INSET,
      y: INSET,
      width: PORT,
      height: PORTS,
    });
  const half = Math.floor(ports.length / 2);
  ports.forEach((name, index) => {
    const slot = box.slots.find((each) => each.label === name && isPort(each));
    const x = index < half ? index * PORT : width - (ports.length - index) * PORT;
    if (slot) cells.push({ slot, form: "port", x, y: height - lines, width: PORT, height: PORTS });
  });
  const nested = trays.map((tray, index) => ({
    ...measureTray(tray, width - 2 * TRAY_FOOT),
    x: TRAY_FOOT,
    y: height - (trays.length - index) * (PORTS + TRAY_FOOT),
  }));
  const between = (margin + half * PORT + width - (ports.length - half) * PORT) / 2;
  const count =
    trays.length > 0
      ? { x: width - aside + before + COUNT / 2 - INSET, y: INSET + ROW / 2 }
      : { x: between, y: height - PORTS / 2 };
  return {
    box,
    head: ROW,
    cells,
    column: 0,
    x: 0,
    y: 0,
    width,
    height,
    count,
    nested,
    number: before > 0 && !(back && isChain) ? number : undefined,
  };
}

export function measureNode(box: Box, least: Size = { width: 0, height: 0 }): Sized {
  if (box.form === "brief") return { ...measureObject({ ...box, tags: [] }, NONE), box };
  if (box.form === "fork") return measureFork(box, least);
  const link = linkOf(box);
  const measured = sized(link, Math.max(least.width, naturalWidth(link, NONE)), NONE);
  return { ...measured, box: { ...link, tags: box.tags }, height: Math.max(least.height, measured.height) };
}
