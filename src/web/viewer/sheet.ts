import { type Part, svgOf } from "../../diagram/index.ts";
import { identityOf, Motion } from "./motion.ts";

const SVG = "http://www.w3.org/2000/svg";

/** Changes to the page, worked out but not yet made. */
type Edits = (() => void)[];

/** Adds the edits that make an element equal to another of its kind, but for where it stands. */
function mend(old: Element, fresh: Element, edits: Edits): void {
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "transform") edits.push(() => old.removeAttribute(name));
  }
  for (const { name, value, namespaceURI } of fresh.attributes) {
    if (old.getAttribute(name) !== value) edits.push(() => old.setAttributeNS(namespaceURI, name, value));
  }
  const olds = [...old.children];
  const children = [...fresh.children];
  if (olds.length === 0 || children.length === 0) {
    if (old.innerHTML !== fresh.innerHTML) edits.push(() => old.replaceChildren(...fresh.childNodes));
    return;
  }
  children.forEach((child, index) => {
    const was = olds[index];
    if (!was) edits.push(() => old.append(child));
    else if (was.tagName !== child.tagName) edits.push(() => was.replaceWith(child));
    else if (!was.isEqualNode(child)) mend(was, child, edits);
  });
  for (const was of olds.slice(children.length)) edits.push(() => was.remove());
}

/** Takes from `unused` the same box as it was, or any arrow for an arrow, and mends it. */
function reuse(unused: Element[], fresh: Element, edits: Edits): Element {
  const isSame = (old: Element): boolean =>
    fresh.hasAttribute("data-arrow")
      ? old.getAttribute("data-arrow") === fresh.getAttribute("data-arrow")
      : identityOf(old) !== undefined && identityOf(old) === identityOf(fresh);
  const index = unused.findIndex(isSame);
  if (index < 0) return fresh;
  mend(unused[index]!, fresh, edits);
  return unused.splice(index, 1)[0]!;
}

/**
 * Shows drawings in an element. A step leaves most boxes and arrows as they were, or just moves them. Those are kept,
 * since laying out new text is what costs the browser most. `draw` escapes all of the program's text.
 */
export class Sheet {
  private readonly svg: Element;
  private readonly motion: Motion;
  private shown: { markup: string; element: Element }[] = [];
  private next?: { parts: Part[]; elements: Element[]; edits: Edits };

  constructor(element: HTMLElement) {
    element.innerHTML = svgOf(1, 1, []);
    this.svg = element.firstElementChild!;
    // With a box to fit, or a new size, the browser would lay all the text out again.
    this.svg.removeAttribute("viewBox");
    this.svg.setAttribute("overflow", "visible");
    this.motion = new Motion(this.svg);
  }

  /** Works out how to show these parts, in case they come next. */
  prepare(parts: Part[]): void {
    const byMarkup = new Map<string, Element[]>();
    for (const { markup, element } of this.shown) byMarkup.set(markup, [...(byMarkup.get(markup) ?? []), element]);
    const kept = parts.map(({ markup }) => byMarkup.get(markup)?.shift());
    const unused = [...byMarkup.values()].flat();
    const holder = document.createElementNS(SVG, "g");
    holder.innerHTML = parts.map(({ markup }, index) => (kept[index] ? "" : markup)).join("");
    const fresh = [...holder.children].reverse();
    const edits: Edits = [];
    const elements = kept.map((element) => element ?? reuse(unused, fresh.pop()!, edits));
    for (const element of unused) edits.push(() => element.remove());
    this.next = { parts, elements, edits };
  }

  /** With `isStep`, what has moved is seen to move. */
  show(parts: Part[], isStep = false): void {
    if (this.next?.parts !== parts) this.prepare(parts);
    const { elements, edits } = this.next!;
    this.next = undefined;
    for (const edit of edits) edit();
    let next = this.svg.firstElementChild;
    this.shown = parts.map(({ markup, transform }, index) => {
      const element = elements[index]!;
      if (transform && element.getAttribute("transform") !== transform) element.setAttribute("transform", transform);
      // One that has moved down is passed over, to be fetched in its turn.
      if (element === next || element === next?.nextElementSibling) next = element.nextElementSibling;
      else this.svg.insertBefore(element, next);
      return { markup, element };
    });
    this.motion.show(parts, elements, isStep);
  }
}
