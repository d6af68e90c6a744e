export type Theme = "light" | "dark";

/**
 * The faces that the SVG asks for, at weights 400 and 700. Any monospace face with an advance of 0.6 em fits as well.
 * The names are not quoted, since resvg misses a quoted one that follows a comma.
 */
export const FONTS = {
  code: "JetBrains Mono, DejaVu Sans Mono, Menlo, Consolas, monospace",
  prose: "Inter, Helvetica Neue, Arial, Liberation Sans, sans-serif",
} as const;

const light = {
  canvas: "#f4f5f8",
  box: "#ffffff",
  cell: "#eff1f5",
  border: "#c3c9d4",
  text: "#1c2230",
  muted: "#566072",
  arrow: "#6b7486",
  global: "#1558c0",
  local: "#0a6b4b",
  enclosing: "#7434bd",
  class: "#0b6678",
  builtin: "#566072",
  /** An object changed. */
  mutated: "#9a5700",
  mutatedFill: "#fff0c9",
  /** A variable was given a value. */
  bound: "#b0186a",
  boundFill: "#fde7f2",
  selected: "#1558c0",
  selectedFill: "#e1ecff",
  error: "#b8231b",
};

export type Colour = keyof typeof light;

/** Every text colour has a contrast of at least 4.5 on every fill. */
export const PALETTES: Record<Theme, Record<Colour, string>> = {
  light,
  dark: {
    canvas: "#12151c",
    box: "#1c212b",
    cell: "#282f3c",
    border: "#465064",
    text: "#e8ebf1",
    muted: "#a6afc0",
    arrow: "#8d97aa",
    global: "#82b4ff",
    local: "#5fd4a4",
    enclosing: "#c9a2ff",
    class: "#62cfe3",
    builtin: "#a6afc0",
    mutated: "#f5b94a",
    mutatedFill: "#3d3012",
    bound: "#ff8fc6",
    boundFill: "#42192f",
    selected: "#82b4ff",
    selectedFill: "#1b3053",
    error: "#ff958c",
  },
};

/** The widths of lines, from the quietest to the loudest. */
export const LINES = { faint: 1, thin: 1.25, usual: 1.5, marked: 2, strong: 2.25, loud: 2.5 };

export const DASHES = { fold: "3 3", selected: "2 2", read: "4 2", gone: "2 4", old: "3 4", resting: "6 4" };

/** The radii of corners. */
export const CORNERS = { mutated: 3, cell: 4, frame: 5, box: 8, pill: 12 };
