// Which part of the picture is seen. The zoom is chosen once for a run, and a step only slides what it changed into view.
import type { Drawing } from "../../diagram/index.ts";
import { TAG_SIZE } from "../../diagram/text.ts";
import { Edges, type Side } from "./edges.ts";
import { glide } from "./motion.ts";

/** Unless the reader zooms out, the picture's smallest text has this many pixels, and a hair more against rounding. */
const LEAST_TEXT = 10.05;
const READABLE = LEAST_TEXT / TAG_SIZE;
/** The reader may zoom this far. */
const SMALLEST = 0.05;
const LARGEST = 4;
/** A pointer that moves less than this many pixels is clicking. */
const SLOP = 5;
/** This much of the picture always stays in sight. */
const KEPT = 60;
/** A small picture swells this much at most, where the page's text has its usual size in pixels. */
const LARGEST_FITTED = 1.5;
const USUAL_FONT_SIZE = 15;
/** How much of the pane a click on a side's marker pans by. */
const PAGE = 0.7;
/** The room around what the step changed, in pixels of the picture. A side's marker fits in it. */
const MARGIN = 32;
/** So much of a picture's right and foot is empty, and may lie outside the pane. */
const BLANK_EDGE = 12;
/** For a wheel that counts in lines. */
const LINE_PIXELS = 16;
/** One turn of a wheel counts for at most `mostPixels`, and `zoomPixels` of them zoom by the factor e. */
const WHEEL = { mostPixels: 30, zoomPixels: 150 };

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

/** A frame cannot see its host's page, which most likely scrolls. */
const pageScrolls = (): boolean => top !== self || document.documentElement.scrollHeight > innerHeight + 1;

/** `readable` fits the run's pictures as far as their text allows, `whole` fits them at any size, `own` is the reader's. */
type Zoom = "readable" | "whole" | "own";

/** What has happened since the last drawing. `layout` is a view, or a run's end, that may need another zoom. */
export type Occasion = "run" | "layout" | "step" | "detail";

export class Camera {
  /** Whether the last press was a drag, and so is no click. */
  hasDragged = false;
  private x = 0;
  private y = 0;
  private scale = 1;
  private zooming: Zoom = "readable";
  /** Whether the zoom has dropped for a picture that outgrew it. */
  private hasGiven = false;
  /** Until the reader pans, each step's change is brought into view. */
  private isFollowing = true;
  /** A step was shown in this frame, so it is the cause of any change in the pane's size. */
  private hasJustStepped = false;
  private readonly edges: Edges;
  private drawing?: Drawing;
  private readonly pointers = new Map<number, { x: number; y: number }>();
  /** Whether the finger that is down is scrolling the page, and not moving the picture. */
  private isScrolling = false;
  private readonly observer = new ResizeObserver(() => this.resize());
  private width = 0;
  private height = 0;
  private largest = 1;

  constructor(
    private readonly window: HTMLElement,
    private readonly sheet: HTMLElement,
  ) {
    this.edges = new Edges(window, (side) => this.turnTo(side));
    this.measure();
    this.observer.observe(window);
    window.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    window.addEventListener("pointerdown", ({ pointerId, clientX: x, clientY: y, button }) => {
      if (button === 0) this.pointers.set(pointerId, { x, y });
      this.hasDragged = this.pointers.size > 1;
      this.isScrolling = false;
    });
    window.addEventListener("pointermove", (event) => this.drag(event));
    // The styles let the browser scroll up and down, so it must be told when a touch is the picture's.
    window.addEventListener("touchmove", (event) => this.hasDragged && event.cancelable && event.preventDefault(), {
      passive: false,
    });
    for (const type of ["pointerup", "pointercancel", "pointerleave"] as const) {
      window.addEventListener(type, ({ pointerId }) => this.pointers.delete(pointerId));
    }
  }

  close(): void {
    this.observer.disconnect();
  }

  show(drawing: Drawing, occasion: Occasion): void {
    const was = this.sheet.style.transform;
    this.drawing = drawing;
    if (occasion === "run" && this.zooming === "whole") this.zooming = "readable";
    if (occasion === "run" && this.isFollowing) this.x = this.y = 0;
    if (occasion === "run" || occasion === "layout") this.settle();
    else this.makeRoom();
    if (this.isFollowing) this.follow(occasion !== "detail");
    this.apply();
    if (occasion !== "step") return;
    glide(this.sheet, was, this.sheet.style.transform);
    this.hasJustStepped = true;
    requestAnimationFrame(() => setTimeout(() => (this.hasJustStepped = false)));
  }

  /** Shows the whole picture. From the next step on, the camera follows again. */
  fit(): void {
    if (!this.drawing) return;
    this.x = 0;
    this.y = 0;
    this.zooming = "whole";
    this.isFollowing = true;
    this.settle();
    this.apply();
  }

  pan(dx: number, dy: number): void {
    this.x += dx;
    this.y += dy;
    this.isFollowing = false;
    this.apply();
  }

  /** Zooms about a point of the window. Without one, later steps are still followed. */
  zoom(factor: number, about?: { x: number; y: number }): void {
    if (!this.drawing) return;
    const ratio = clamp(this.scale * factor, SMALLEST, LARGEST) / this.scale;
    const { x = 0, y = 0 } = about ?? {};
    this.scale *= ratio;
    this.zooming = "own";
    this.x += (x - this.x) * (1 - ratio);
    this.y += (y - this.y) * (1 - ratio);
    if (about) this.isFollowing = false;
    this.apply();
  }

  /** The largest scale at which the run's pictures fit, but for what can be spared of their edges. */
  private fitting(spare = 0): number {
    const { width, height, extent } = this.drawing!;
    const across = this.width / (Math.max(width, extent.width) - spare);
    return Math.min(this.largest, across, this.height / (Math.max(height, extent.height) - spare));
  }

  private settle(): void {
    this.hasGiven = false;
    if (this.zooming !== "own") this.scale = Math.max(this.zooming === "whole" ? SMALLEST : READABLE, this.fitting());
  }

  /**
   * A tag may stand out past what was planned, and the zoom then gives just enough. A long run's pictures may keep
   * growing, so the next time it gives all the way, and not a little at each step.
   */
  private makeRoom(): void {
    if (this.zooming === "own" || this.fitting(BLANK_EDGE) >= this.scale) return;
    this.scale = Math.min(this.scale, this.hasGiven ? READABLE : Math.max(READABLE, this.fitting()));
    this.hasGiven = true;
  }

  private turnTo(side: Side): void {
    const was = this.sheet.style.transform;
    const { width, height } = this.drawing!;
    const towards = (offset: number, room: number, whole: number, direction: number): number =>
      clamp(offset + direction * PAGE * room, Math.min(0, room - whole * this.scale), 0) - offset;
    if (side === "left" || side === "right") this.pan(towards(this.x, this.width, width, side === "left" ? 1 : -1), 0);
    else this.pan(0, towards(this.y, this.height, height, side === "top" ? 1 : -1));
    glide(this.sheet, was, this.sheet.style.transform);
  }

  private measure(): void {
    this.width = this.window.clientWidth;
    this.height = this.window.clientHeight;
    // The page's text grows on a large screen, and the picture may grow with it.
    this.largest = (LARGEST_FITTED * parseFloat(getComputedStyle(this.window).fontSize)) / USUAL_FONT_SIZE;
  }

  private resize(): void {
    this.measure();
    if (!this.drawing) return;
    if (!this.hasJustStepped) this.settle();
    if (this.isFollowing) this.follow(true);
    this.apply();
  }

  private follow(seeksFocus: boolean): void {
    const { width, height, focus } = this.drawing!;
    const { scale } = this;
    const slide = (offset: number, start: number, size: number, whole: number, room: number): number => {
      const showing = Math.max(-(start - MARGIN) * scale, Math.min(offset, room - (start + size + MARGIN) * scale));
      return clamp(seeksFocus ? showing : offset, Math.min(0, room - whole * scale), 0);
    };
    this.x = slide(this.x, focus.x, focus.width, width, this.width);
    this.y = slide(this.y, focus.y, focus.height, height, this.height);
  }

  private apply(): void {
    if (!this.drawing) return;
    this.x = clamp(this.x, KEPT - this.drawing.width * this.scale, this.width - KEPT);
    this.y = clamp(this.y, KEPT - this.drawing.height * this.scale, this.height - KEPT);
    this.sheet.style.transform = `translate(${Math.round(this.x)}px, ${Math.round(this.y)}px) scale(${this.scale})`;
    const { x, y, width, height, scale } = this;
    this.edges.show(this.drawing, { x: -x / scale, y: -y / scale, width: width / scale, height: height / scale });
  }

  private wheel(event: WheelEvent): void {
    const { left, top } = this.window.getBoundingClientRect();
    const unit = event.deltaMode ? LINE_PIXELS : 1;
    const { width = 0, height = 0 } = this.drawing ?? {};
    if (event.ctrlKey || event.metaKey) {
      this.zoom(Math.exp(-clamp(event.deltaY * unit, -WHEEL.mostPixels, WHEEL.mostPixels) / WHEEL.zoomPixels), {
        x: event.clientX - left,
        y: event.clientY - top,
      });
    } else if (width * this.scale > this.width + 1 || height * this.scale > this.height + 1 || !this.isFollowing) {
      this.pan(-event.deltaX * unit, -event.deltaY * unit);
    } else return;
    event.preventDefault();
  }

  private drag({ pointerId, pointerType, clientX: x, clientY: y }: PointerEvent): void {
    const before = this.pointers.get(pointerId);
    if (!before || this.isScrolling) return;
    const dx = x - before.x;
    const dy = y - before.y;
    if (!this.hasDragged) {
      if (Math.hypot(dx, dy) < SLOP) return;
      this.isScrolling = pointerType === "touch" && Math.abs(dy) >= Math.abs(dx) && pageScrolls();
      if (this.isScrolling) return;
    }
    this.hasDragged = true;
    this.window.setPointerCapture(pointerId);
    this.pointers.set(pointerId, { x, y });
    const other = [...this.pointers].find(([id]) => id !== pointerId)?.[1];
    if (!other) return this.pan(dx, dy);

    // The picture goes with the point between the two fingers, and grows about it.
    const { left, top } = this.window.getBoundingClientRect();
    const span = (point: { x: number; y: number }): number => Math.hypot(point.x - other.x, point.y - other.y) || 1;
    this.pan(dx / 2, dy / 2);
    this.zoom(span({ x, y }) / span(before), { x: (x + other.x) / 2 - left, y: (y + other.y) / 2 - top });
  }
}
