// The names by which `--only` chooses functions. Python's probe has the same rule, in twin_bodies.py.

/** A scope as written, with the one around it. */
export interface Named {
  readonly kind: string;
  readonly name: string;
  readonly parent: Named | undefined;
}

const isSpelt = ({ kind, name }: Named): boolean => (kind === "function" || kind === "class") && name !== "";

/** The classes and functions around a scope, outermost first, and then its own name. */
export function namesTo(scope: Named): string[] {
  if (!scope.parent) return [];
  return [...namesTo(scope.parent), ...(isSpelt(scope) ? [scope.name] : [])];
}

/** Whether `wanted` is the end of a function's full name, which starts with its file's path. A class stands for its methods. */
export function isNamedBy(wanted: string, scope: Named, path: string): boolean {
  if (scope.kind !== "function" || !isSpelt(scope)) return false;
  const module = path.replace(/(?:\/__init__)?\.\w+$/, "").split("/");
  const named = scope.parent?.kind === "class" ? [scope, scope.parent] : [scope];
  return named.some((each) => `.${[...module, ...namesTo(each)].join(".")}`.endsWith(`.${wanted}`));
}
