// Words a resolution: one sentence for the answer, and at most one more for what would surprise a learner most.
import { lineNumberOf, scopeTitle } from "../lookup.ts";
import type { Analysis, Crossing, Definition, DefinitionKind, Reference, Scope, Variable } from "../model.ts";
import type { Block } from "./table.ts";
import type { Name, Node } from "./syntax/ast.ts";

const VERBS: Record<DefinitionKind, string> = {
  parameter: "takes it as a parameter",
  "type-parameter": "declares it as a type parameter",
  assignment: "assigns it",
  "augmented-assignment": "assigns it",
  "assignment-expression": "assigns it with `:=`",
  declaration: "annotates it",
  loop: "makes it a loop variable",
  with: "binds it with `as`",
  catch: "binds it with `except ... as`",
  pattern: "captures it in a pattern",
  import: "imports it",
  function: "defines it as a function",
  class: "defines it as a class",
  type: "defines it as a type alias",
  delete: "deletes it",
};

export function explain(analysis: Analysis<Node>, reference: Reference<Node>): string {
  return new Reason(analysis, reference).text();
}

function title(scope: Scope<Node>): string {
  const isGeneric = scope.kind === "annotation" && scope.variables.size > 0;
  return isGeneric ? `\`${scope.name}\`` : scopeTitle(scope);
}

const capitalised = (text: string): string => text[0]!.toUpperCase() + text.slice(1);

class Reason {
  private readonly id: string;
  /** The name as the sentence's subject. */
  private readonly name: string;

  constructor(
    private readonly analysis: Analysis<Node>,
    private readonly reference: Reference<Node>,
  ) {
    this.id = (reference.node as Name).id;
    this.name =
      this.id === reference.name
        ? `\`${this.id}\``
        : `\`${this.id}\`, which inside this class means \`${reference.name}\`,`;
  }

  text(): string {
    const { crossed, variable } = this.reference.resolution;
    const note = this.passedOver(crossed) ?? this.redirection(crossed) ?? (variable && this.hiding(variable));
    return note ? `${this.answer()} ${note}` : this.answer();
  }

  private answer(): string {
    const { name } = this;
    const { place, variable, cause } = this.reference.resolution;
    if (!variable) {
      if (place === "builtin") return `${name} is built in: no scope that this code can see binds it.`;
      if (place === "unknown")
        return `${name} is not bound in any scope that this code can see, so it can only come from an \`import *\`.`;
      return `${name} is not bound in any scope that this code can see, and is not built in.`;
    }
    const home = title(variable.scope);
    if (!cause) {
      if (place === "enclosing") return `${name} is ${home} itself, which Python provides to the functions inside it.`;
      return `${name} is a variable that Python itself puts in ${home}.`;
    }
    const because = `line ${lineNumberOf(this.analysis, cause.reference)} ${verb(cause)}`;
    if (place === "global") {
      const inside = (cause.reference.scope as Block).outsideComprehensions();
      return `${name} is a global: ${because}${inside.parent ? `, in ${title(inside)}` : ""}.`;
    }
    if (place === "class") return `${name} belongs to the body of ${home}: ${because}.`;
    const around = place === "enclosing" ? ", around this code" : "";
    if (cause.kind === "parameter" || cause.kind === "type-parameter") {
      return `${name} is a ${cause.kind.replace("-", " ")} of ${home}${around}.`;
    }
    if (place === "enclosing") return `${name} is a variable of ${home}${around}: ${because}.`;
    if (variable.scope.kind === "comprehension")
      return `${name} is a loop variable of the comprehension, and exists only inside it.`;
    return `${name} is local in all of ${home}, because ${because}.`;
  }

  private passedOver(crossed: readonly Crossing<Node>[]): string | undefined {
    const skipped = crossed.find(({ why, passed }) => why === "class-body" && passed?.definitions.length);
    if (!skipped) return undefined;
    const { id } = this;
    return `The \`${id}\` of ${title(skipped.scope)}${this.onLine(skipped.passed!)} is skipped: code nested in a class does not see the class body's variables.`;
  }

  private redirection(crossed: readonly Crossing<Node>[]): string | undefined {
    const redirected = crossed.find(({ declaration }) => declaration);
    if (!redirected) return undefined;
    const { scope, declaration } = redirected;
    const { to } = (scope as Block).entries.get(declaration!.name)!.redirect!;
    if (to === "outward") return "`:=` in a comprehension assigns in the scope around it.";
    const where = `\`${to} ${this.id}\` on line ${lineNumberOf(this.analysis, declaration!)}`;
    const passed = crossed.find(({ why, passed }) => why === "bypassed" && passed);
    if (passed) return `${where} leads past the \`${this.id}\` of ${title(passed.scope)}.`;
    const { place } = this.reference.resolution;
    if (to === "nonlocal" && place !== "enclosing")
      return `${where} is invalid, since no function around it has this variable.`;
    return `${where} keeps it from being local to ${title(scope)}.`;
  }

  private hiding(variable: Variable<Node>): string | undefined {
    const { hides, place } = this.reference.resolution;
    if (!hides || variable.implicit) return undefined;
    const { id } = this;
    const hidden =
      hides === "builtin"
        ? `the built-in \`${id}\``
        : hides.scope.kind === "module"
          ? `the global \`${id}\`${this.onLine(hides)}`
          : `the \`${id}\` of ${title(hides.scope)}${this.onLine(hides)}`;
    if (place !== "class" && place !== "global") return `It hides ${hidden}.`;
    // A module or class body is searched as it runs, and a miss goes on to the globals and built-ins, never to a function.
    if (hides !== "builtin" && hides.scope.kind !== "module")
      return capitalised(`${hidden} is hidden, even before then.`);
    return `Once it has a value, it hides ${hidden}.`;
  }

  private onLine({ definitions, scope }: Variable<Node>): string {
    const definition = definitions.find(({ reference }) => reference.scope === scope) ?? definitions[0];
    return definition ? ` on line ${lineNumberOf(this.analysis, definition.reference)}` : "";
  }
}

function verb({ kind, node }: Definition<Node>): string {
  return node.type === "AugAssign" ? `${VERBS[kind]} with \`${node.op}=\`` : VERBS[kind];
}
