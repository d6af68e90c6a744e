import type { JSX } from "preact";

const PATHS = {
  first: "M3 3v10M13 8H6m3-3L6 8l3 3",
  last: "M13 3v10M3 8h7M7 5l3 3-3 3",
  back: "M13 8H3m4-4L3 8l4 4",
  next: "M3 8h10M9 4l4 4-4 4",
  play: "M5 3l8 5-8 5z",
  pause: "M5.5 3v10m5-10v10",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  close: "M4 4l8 8m0-8l-8 8",
  down: "M4.5 6.5L8 10l3.5-3.5",
  tick: "M3 8.5L6.5 12 13 4",
};

export function Icon({ name }: { name: keyof typeof PATHS }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
