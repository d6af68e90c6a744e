import { computed, signal } from "@preact/signals";
import { PALETTES, type Theme } from "../../diagram/index.ts";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = signal<Theme>(prefersDark.matches ? "dark" : "light");
prefersDark.addEventListener("change", ({ matches }) => (systemTheme.value = matches ? "dark" : "light"));

/** Undefined follows the system. */
export const chosenTheme = signal<Theme | undefined>(undefined);
export const theme = computed(() => chosenTheme.value ?? systemTheme.value);

/** Gives an element the diagram's colours as custom properties, so that code, sentences and picture agree. */
export function paint({ style }: HTMLElement, name: Theme): void {
  style.colorScheme = name;
  for (const [colour, value] of Object.entries(PALETTES[name])) style.setProperty(`--${colour}`, value);
}
