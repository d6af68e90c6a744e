// Which case of a `switch` was taken: known from the values, or else from where the program stops next.
import { alwaysStops } from "./forks.ts";
import { truthOf, type Worth } from "./model/terms.ts";
import { covers, type Procedure } from "./plan.ts";
import type { Statement } from "./syntax/outline.ts";
import type { Label, Switch, TermTree } from "./syntax/tests.ts";

/** A label, or `none` if the whole body was passed over. Undefined where it is not certain. */
type Taken = Label | "none" | undefined;

function byValue({ subject, labels }: Switch, worths: Map<TermTree, Worth>): Taken {
  const held = worths.get(subject)?.value;
  let isOpen = !held;
  for (const label of labels) {
    if (!label.value) continue;
    const isNamed = held?.kind === "plain" && /^[a-z_]/i.test(held.text) && held.text === label.value.expression.text;
    const parts = [subject, label.value];
    const isEqual = isNamed || truthOf({ ...subject, form: "comparison", operator: "==", parts }, worths);
    if (isEqual) return label;
    isOpen ||= isEqual === undefined;
  }
  return isOpen ? undefined : (labels.find(({ value }) => !value) ?? "none");
}

/** Only if every label has code of its own that stops could no other have led to the same stop. */
function byStop(procedure: Procedure, { labels }: Switch, next: Statement | undefined): Taken {
  const stops = ({ section }: Label): boolean => alwaysStops(procedure, section);
  const index = labels.findIndex(({ section }) => next !== undefined && covers(section, next.start));
  if (index < 0) return labels.every((label) => label.value && stops(label)) ? "none" : undefined;
  return index === 0 || stops(labels[index - 1]!) ? labels[index] : undefined;
}

export const caseTaken = (
  procedure: Procedure,
  choice: Switch,
  worths: Map<TermTree, Worth>,
  next: Statement | undefined,
): Taken => byValue(choice, worths) ?? byStop(procedure, choice, next);
