import type { Session } from "../app/session.ts";
import { encodeLink } from "./link.ts";

/** The fragment that opens what a session shows now. */
export function fragmentOf({ workspace, viewer, runner }: Session): Promise<string> {
  return encodeLink({
    program: workspace.program.value,
    ...runner.conditions,
    step: viewer.step.value || undefined,
    view: viewer.view.value,
    predict: viewer.isPredicting.value || undefined,
  });
}

/** The address of a file of the page's folder, or with an empty name, of the page. */
export const pageAddress = (name = ""): string => new URL(`./${name}`, import.meta.url).href;
