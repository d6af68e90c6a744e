import { label, replace, type Rule } from "../../rule.ts";
import type { ScriptFile } from "../file.ts";
import { isProbed, parentOf } from "../tree.ts";

export const constAssignment: Rule<ScriptFile> = {
  name: "const-assignment",
  summary: "A constant or an import is assigned.",
  reason:
    "`const` and `import` fix which object a name means. The object can still be changed, but the name cannot be moved.",
  spares: "Changes to the object that a constant names.",
  bad: `
const total = 0;
for (const n of [1, 2]) total += n;
console.log(total);`,
  good: `
let total = 0;
for (const n of [1, 2]) total += n;
console.log(total);`,
  *check(file) {
    for (const { keyword, definitions, declaration, name } of file.variables) {
      if (keyword !== "const" && keyword !== "using" && keyword !== "import") continue;
      const [first, ...others] = definitions.filter(
        (each) =>
          each !== declaration &&
          each.node.type !== "VariableDeclarator" &&
          ["assignment", "augmented-assignment", "loop"].includes(each.kind) &&
          /Expression$|^For/.test(each.node.type) &&
          !isProbed(each.node),
      );
      if (!first) continue;
      const by = declaration!.node;
      const statement = "left" in by ? by.left : parentOf(by);
      const isConst = statement.type === "VariableDeclaration" && statement.kind === "const";
      const edits = [replace({ start: statement.start, end: statement.start + "const".length }, "let")];
      yield {
        at: first.reference,
        severity: "error",
        message: `\`${name}\` is ${keyword === "import" ? "an import" : "a constant"}, so assigning to it throws \`TypeError\`.`,
        label: "cannot be assigned",
        related: [
          label(declaration!.reference, "declared here"),
          ...others.slice(0, 3).map((each) => label(each.reference, "also assigned here")),
        ],
        help:
          keyword === "import"
            ? "Only its own module can assign it. Export a function that does so."
            : "Declare it with `let`.",
        // With `let`, assigning to a loop's item would run but do nothing.
        fix: isConst ? { title: "Change `const` to `let`", edits, safe: declaration!.kind !== "loop" } : undefined,
      };
    }
  },
};
