// ES modules that stand for what an engine could not import by itself.

const quoted = (text: string): string => JSON.stringify(text);

function exporting(names: string[]): string {
  const variables = names.map((name, index) => `const v${index}=value[${quoted(name)}];`);
  return `${variables.join("")}export{${names.map((name, index) => `v${index} as ${quoted(name)}`).join()}};`;
}

/** JSON as a compiler's users import it: with no attribute, and with an export for each key. `value` is code. */
export function jsonFacade(text: string, value: string): string {
  let names: string[] = [];
  try {
    const data: unknown = JSON.parse(text);
    if (typeof data === "object" && data !== null && !Array.isArray(data)) names = Object.keys(data);
  } catch {
    // Running the facade reports it.
  }
  const isExportable = (name: string): boolean => name !== "default" && !/\p{Surrogate}/u.test(name);
  return `const value=${value};export default value;${exporting(names.filter(isExportable))}`;
}

/**
 * A module that runs as CommonJS. Its exports are copied, so they would not follow later assignments. With `isLive`,
 * `import()` gives the exports themselves instead, since a promise adopts whatever has a `then`.
 */
export function linkedFacade(names: string[], value: string, isLive: boolean): string {
  const then = isLive && !names.includes("then") ? "export function then(resolve){resolve(value)}" : "";
  return `const value=${value};${exporting(names)}${then}`;
}
