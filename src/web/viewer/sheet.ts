import { type Part, svgOf } from "../../diagram/index.ts";

const SVG = "http://www.w3.org/2000/svg";

function set(element: Element, name: string, value: string, namespace: string | null = null): void {
  if (element.getAttribute(name) !== value) element.setAttributeNS(namespace, name, value);
}

/** Makes an element equal to another, and returns it; or returns the other, if the two are not built alike. */
function mend(old: Element, fresh: Element): Element {
  if (old.tagName !== fresh.tagName || old.childElementCount !== fresh.childElementCount) return fresh;
  for (const name of old.getAttributeNames())
    if (!fresh.hasAttribute(name) && name !== "transform") old.removeAttribute(name);
  for (const { name, value, namespaceURI } of fresh.attributes) set(old, name, value, namespaceURI);
  const [olds, children] = [[...old.children], [...fresh.children]];
  if (children.length === 0 && old.textContent !== fresh.textContent) old.textContent = fresh.textContent;
  children.forEach((child, index) => {
    const mended = olds[index]!.isEqualNode(child) ? olds[index] : mend(olds[index]!, child);
    if (mended === child) olds[index]!.replaceWith(child);
  });
  return old;
}

/** Takes from `unused` the same box as it was, or any arrow for an arrow, and mends it. */
function reuse(unused: Element[], fresh: Element): Element {
  const isSame = (old: Element): boolean =>
    ["data-node", "data-arrow"].some(
      (name) => old.hasAttribute(name) && old.getAttribute(name) === fresh.getAttribute(name),
    );
  const index = unused.findIndex(isSame);
  const element = index < 0 ? fresh : mend(unused[index]!, fresh);
  if (element !== fresh) unused.splice(index, 1);
  return element;
}

/**
 * Shows drawings in an element. A step leaves most boxes and arrows as they were, or just moves them. Those are kept,
 * since laying out new text is what costs the browser most. `draw` escapes all of the program's text.
 */
export class Sheet {
  private readonly svg: Element;
  private shown = new Map<string, Element[]>();

  constructor(element: HTMLElement) {
    element.innerHTML = svgOf(1, 1, []);
    this.svg = element.firstElementChild!;
    // With a box to fit, or a new size, the browser would lay all the text out again.
    this.svg.removeAttribute("viewBox");
    this.svg.setAttribute("overflow", "visible");
  }

  show(parts: Part[]): void {
    const { svg } = this;
    const kept = parts.map(({ markup }) => this.shown.get(markup)?.shift());
    const unused = [...this.shown.values()].flat();
    const holder = document.createElementNS(SVG, "g");
    holder.innerHTML = parts.map(({ markup }, index) => (kept[index] ? "" : markup)).join("");
    const fresh = [...holder.children].reverse();
    const elements = kept.map((element) => element ?? reuse(unused, fresh.pop()!));
    for (const element of unused) element.remove();
    let next = svg.firstElementChild;
    elements.forEach((element, index) => {
      const { transform } = parts[index]!;
      if (transform) set(element, "transform", transform);
      // One that has moved down is passed over, to be fetched in its turn.
      if (element === next || element === next?.nextElementSibling) next = element.nextElementSibling;
      else svg.insertBefore(element, next);
    });
    this.remember(parts, elements);
  }

  private remember(parts: Part[], elements: Element[]): void {
    this.shown = new Map();
    parts.forEach(({ markup }, index) => this.shown.set(markup, [...(this.shown.get(markup) ?? []), elements[index]!]));
  }
}
