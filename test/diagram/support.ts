import type { Sized } from "../../src/diagram/cells.ts";
import { draw, type OutlineItem, type Rect, type View } from "../../src/diagram/index.ts";
import { legendOf } from "../../src/diagram/lattice.ts";
import { layOut } from "../../src/diagram/layout.ts";
import { TAG_RISE, tagWidth } from "../../src/diagram/measure.ts";
import { codeWidth, proseWidth } from "../../src/diagram/text.ts";
import type { Block, Change, ObjectNode } from "../../src/trace/ops.ts";
import { Trace } from "../../src/trace/trace.ts";
import type { Value } from "../../src/trace/values.ts";
import { TraceWriter } from "../../src/trace/writer.ts";

export const plain = (text: string | number, identity?: number): Value => ({
  kind: "plain",
  type: "int",
  text: String(text),
  identity,
});
export const ref = (node: number): Value => ({ kind: "reference", node });
export const inline = (node: number): Value => ({ kind: "inline", node });
export const field = (name: string, value?: Value): Change => ({ kind: "field", name, value });
export const items = (...values: Value[]): Change => ({ kind: "splice", start: 0, remove: 0, values });

/** Writes a trace by hand, for what no Python program does. It starts in its first step. */
export class Script {
  private readonly trace = new Trace();
  readonly writer = new TraceWriter((chunk) => this.trace.append(chunk));
  readonly global: number;
  private readonly site: number;

  constructor(frees = true) {
    this.writer.write({ op: "header", language: "python", engine: "script", frees: frees || undefined });
    this.writer.define({ op: "file", path: "main.py", source: "pass\n" });
    const block = this.block("module", "main");
    this.site = this.siteIn(block);
    this.global = this.writer.define({ op: "scope", block, name: "main" });
    this.writer.write({ op: "enter", scope: this.global });
    this.step();
  }

  block(kind: Block["kind"], name: string, rest: Partial<Block> = {}) {
    const parent = kind === "module" ? undefined : 1;
    return this.writer.define({
      op: "block",
      kind,
      name,
      file: 1,
      line: 1,
      parent,
      variables: [],
      declarations: [],
      captures: [],
      ...rest,
    });
  }

  siteIn(block: number) {
    return this.writer.define({ op: "site", block, line: 1, column: 1, endLine: 1, endColumn: 2, role: "statement" });
  }

  step() {
    this.writer.write({ op: "step", site: this.site });
  }

  object(shape: ObjectNode["shape"], type: string, changes: Change[] = [], rest: Partial<ObjectNode> = {}) {
    const node = this.writer.define({ op: "object", shape, type, ...rest });
    this.writer.write({ op: "fill", node, changes });
    return node;
  }

  bind(name: string, value: Value, scope = this.global) {
    this.writer.write({ op: "bind", site: this.site, scope, name, value });
  }

  mutate(node: number, changes: Change[], since?: number) {
    this.writer.write({ op: "mutate", site: this.site, node, how: "item", changes, since });
  }

  call(name: string, rest: Partial<Block> = {}) {
    const block = this.block("function", name, rest);
    const scope = this.writer.define({ op: "scope", block, parent: this.global });
    this.writer.write({ op: "call", site: this.siteIn(block), scope });
    return scope;
  }

  return(scope: number, value?: Value) {
    this.writer.write({ op: "return", site: this.site, scope, value });
  }

  end() {
    this.writer.write({ op: "end", reason: "finished", status: 0 });
    this.writer.flush();
    return this.trace;
  }
}

export const flatten = (list: OutlineItem[]): OutlineItem[] =>
  list.flatMap((item) => [item, ...flatten(item.children ?? [])]);

/** A step's outline, a line for each item. */
export const linesAt = (trace: Trace, step = trace.stepCount, view: View = {}) =>
  flatten(draw(trace, step, view).outline).map(({ text }) => text);

/** The last step that is a statement on a line. */
export function stepAt(trace: Trace, line: number) {
  for (let step = trace.stepCount; step > 0; step--) {
    if (trace.step(step).kind === "step" && trace.site(trace.siteAt(step)).line === line) return step;
  }
  throw new Error(`line ${line} never ran`);
}

export const layoutAt = (trace: Trace, step: number, view: View = {}) => layOut(trace, step, view);

const overlap = (a: Rect, b: Rect) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** Small rectangles that cover a path. */
function piecesOf(path: string): Rect[] {
  const pieces: Rect[] = [];
  let [x, y] = [0, 0];
  const lineTo = (toX: number, toY: number) => {
    pieces.push({ x: Math.min(x, toX), y: Math.min(y, toY), width: Math.abs(toX - x), height: Math.abs(toY - y) });
    [x, y] = [toX, toY];
  };
  const blend = (values: number[], t: number): number =>
    values.length === 1
      ? values[0]!
      : blend(
          values.slice(1).map((value, index) => values[index]! * (1 - t) + value * t),
          t,
        );
  for (const [, command, rest] of path.matchAll(/([A-Z])([^A-Z]*)/g)) {
    const numbers = rest!.split(" ").map(Number);
    if (command === "M") [x, y] = numbers as [number, number];
    else if (command === "H") lineTo(numbers[0]!, y);
    else if (command === "V") lineTo(x, numbers[0]!);
    else {
      const [xs, ys] = [x, y].map((start, axis) => [start, ...numbers.filter((_, index) => index % 2 === axis)]);
      const parts = command === "L" ? 24 : 8;
      for (let part = 1; part <= parts; part++) lineTo(blend(xs!, part / parts), blend(ys!, part / parts));
    }
  }
  return pieces;
}

export const unescaped = (text: string) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));

/** Where each `<text>` of an SVG lies. */
function textsOf(svg: string) {
  const boxes = [...svg.matchAll(/<g transform="translate\((\S+) (\S+)\)"|<g data-arrow/g)];
  return [...svg.matchAll(/<text ([^>]*)>(.*?)<\/text>/g)].map(({ 1: attributes, 2: body, index }) => {
    const { 1: left = 0, 2: top = 0 } = boxes.findLast((box) => box.index < index) ?? [];
    const get = (name: string) => new RegExp(`(?:^| )${name}="([^"]*)"`).exec(attributes!)?.[1];
    const size = Number(get("font-size") ?? 14);
    const spans = body!.startsWith("<")
      ? [...body!.matchAll(/<tspan([^>]*)>([^<]*)/g)]
      : [["", get("font-family"), body]];
    const width = spans.reduce(
      (sum, [, font, text]) => sum + (font ? proseWidth : codeWidth)(unescaped(text!), size),
      0,
    );
    const x = Number(left) + Number(get("x")) - width * ({ end: 1, middle: 0.5 }[get("text-anchor") ?? ""] ?? 0);
    return {
      text: body,
      x: x + 0.1,
      y: Number(top) + Number(get("y")) - size * 0.75,
      width: width - 0.2,
      height: size * 0.95,
    };
  });
}

/** Whatever in a step's picture overlaps, or sticks out of where it belongs. */
export function faultsAt(trace: Trace, step: number, view: View = {}) {
  const { boxes, arrows, badges, lattices, width, height } = layoutAt(trace, step, view);
  const texts = textsOf(draw(trace, step, view).svg);
  const faults: string[] = [];
  const isInside = (inner: Rect, outer: Rect) =>
    inner.x >= outer.x &&
    inner.y >= outer.y &&
    inner.x + inner.width <= outer.x + outer.width &&
    inner.y + inner.height <= outer.y + outer.height;
  const canvas = { x: 0, y: 0, width, height };
  const isPart = (box: Sized) => box.outer !== undefined || box.box.linked !== undefined;
  const tagged = boxes.map((box) =>
    isPart(box) ? box : { ...box, y: box.y - TAG_RISE, height: box.height + TAG_RISE },
  );
  tagged.forEach((box, index) => {
    if (!isInside(box, canvas)) faults.push(`${box.box.id} is off the canvas`);
    if (box.outer) {
      if (!isInside(box, box.outer)) faults.push(`${box.box.id} sticks out of its container`);
    } else if (tagged.slice(0, index).some((other) => overlap(box, other))) faults.push(`${box.box.id} overlaps a box`);
    if (!isPart(box) && box.box.tags.reduce((sum, tag) => sum + tagWidth(tag), 0) > box.width)
      faults.push(`${box.box.id} has too many tags`);
  });
  const legends = lattices.flatMap((lattice) => legendOf(lattice) ?? []);
  const homes = [...tagged, ...badges, ...legends];
  for (const badge of badges) if (!isInside(badge, canvas)) faults.push("a tag is off the canvas");
  texts.forEach((text, index) => {
    if (index > 1 && !homes.some((box) => isInside(text, box))) faults.push(`${text.text} sticks out`);
    if (texts.slice(0, index).some((other) => overlap(text, other))) faults.push(`${text.text} overlaps a text`);
  });
  // A tag is painted over the arrows.
  const bare = texts.filter((text) => !badges.some((badge) => isInside(text, badge)));
  for (const { path, from, to } of arrows) {
    const name = `the arrow from ${from.box.id} to ${to.box.id}`;
    const home = from.outer ?? from;
    let hasLeft = false;
    for (const piece of piecesOf(path)) {
      // An arrow starts at a dot inside its box, and may end at a row that lies loose under its table.
      hasLeft ||= !overlap(piece, home);
      const isOwn = (box: Sized) => (!hasLeft && (box === from || box === home)) || box === to.outer;
      if (boxes.some((box) => !isOwn(box) && overlap(piece, box))) faults.push(`${name} crosses a box`);
      if (bare.some((text) => overlap(piece, text))) faults.push(`${name} crosses a text`);
      if (!isInside(piece, canvas)) faults.push(`${name} is off the canvas`);
    }
  }
  return faults;
}
