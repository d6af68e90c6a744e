// Random programs with one statement on each line. Each line knows which variables it can see.

export interface Line {
  text: string;
  /** Set for a statement before which the state is compared. */
  visible?: string[];
}

export function randomProgram(seed: number): Line[] {
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = <T>(choices: T[]) => choices[Math.floor(random() * choices.length)];
  const small = () => Math.floor(random() * 4);
  let count = 0;
  const lines: Line[] = [];

  /** A variable's first letter says what it holds: array, object, map, set, box, function, generator or anything. */
  function block(outer: string[], depth: number, length: number, context: "top" | "function" | "generator" | "async") {
    const names = [...outer];
    const of = (letter: string) => pick(names.filter((name) => name[0] === letter));
    const key = () => pick(["p", "q", "r"]);
    const plain = () => pick([`${small()}`, `"${key()}"`, "null", "undefined", "true", "-0", "2n"]);
    const value = () =>
      pick([
        plain,
        plain,
        () => of("a"),
        () => of("o"),
        () => of("v"),
        () => of("m"),
        () => `${of("a")}[${small()}]`,
        () => `${of("o")}.${key()}`,
        () => `[${plain()}]`,
      ])();
    const make: Record<string, () => string> = {
      a: () =>
        pick([
          `[${value()}, , ${value()}]`,
          of("a"),
          `${of("a")}.slice(1)`,
          `[...${of("s")}]`,
          `Array(2).fill(${value()})`,
        ]),
      o: () =>
        pick([
          `{ ${key()}: ${value()} }`,
          of("o"),
          `{ ...${of("o")} }`,
          `Object.create(${of("o")})`,
          `new Box(${value()})`,
        ]),
      m: () => pick([`new Map([[${value()}, ${value()}]])`, of("m")]),
      s: () => pick([`new Set(${of("a")})`, of("s")]),
      v: value,
    };
    const simple = [
      () => `${of("a")}.push(${value()}, ${value()});`,
      () => `${of("a")}.${pick(["pop", "shift", "reverse"])}();`,
      () => `${of("a")}.unshift(${value()});`,
      () => `${of("a")}.splice(${small() - 1}, ${small()}${pick(["", `, ${value()}`])});`,
      () =>
        `${of("a")}.${pick([`fill(${value()}, 2)`, "copyWithin(0, 2)", `push(...[${value()}])`, "sort(() => -1)"])};`,
      () => `${of("a")}[${small() * 2}] = ${value()};`,
      () => `${of("a")}.length = ${small()};`,
      () => `delete ${pick([`${of("a")}[${small()}]`, `${of("o")}.${key()}`])};`,
      () => `[${of("a")}[0], ${of("o")}.p, ${of("v")}] = [${value()}, ${value()}, ${value()}];`,
      () => `${of("o")}${pick([`.${key()}`, `[${plain()}]`])} ${pick(["=", "??=", "&&="])} ${value()};`,
      () => `Object.assign(${of("o")}, ${of("o")}, { r: ${value()} });`,
      () => `Reflect.${pick(["set", "deleteProperty"])}(${of("o")}, "${key()}", ${value()});`,
      () => `Array.prototype.${pick(["push.call", "unshift.call", "push.apply"])}(${of("a")}, [${value()}]);`,
      () =>
        `${of("m")}.${pick([`set(${value()}, ${value()})`, `delete(${value()})`, `set(${plain()}, 1).delete(1)`])};`,
      () => `${of("s")}${pick([".", "?."])}${pick([`add(${value()})`, `delete(${value()})`, "clear()"])};`,
      () => `${of("a")}.forEach(${of("s")}.add, ${of("s")});`,
      () => `${of("a")}.push.bind(${of("a")})(${value()});`,
      () => `new Proxy(${of("o")}, {}).${key()} = ${value()};`,
      () => `${of("v")} ${pick(["=", "||="])} ${value()};`,
      () => `${of("a")} = ${make.a()};`,
      () => `${of("v")} = ${of("f")}(${value()}, ${of("a")});`,
      () => `${of("v")} = ${of("g")}.next(${value()}).done;`,
      () => `${pick(["Promise.resolve().then", "queueMicrotask"])}(${of("f")});`,
      () => `console.log(${of(pick([..."aomsv"]))});`,
      ...(context === "generator" ? [() => `${of("v")} = yield ${value()};`] : []),
      ...(context === "async" ? [() => `${of("v")} = await ${value()};`] : []),
    ];
    const line = (text: string) => lines.push({ text, visible: [...names] });
    const nest = (head: string, inner: string[], tail = "}", inside = context) => {
      lines.push({ text: head });
      // A generator that is running cannot be resumed, and a function that could call itself might never end.
      const seen =
        inside === context && !head.includes("=>")
          ? names
          : names.filter((name) => !/^[fg]/.test(name) || /^[fg]0/.test(name));
      block([...seen, ...inner], depth + 1, 2 + small(), inside);
      lines.push({ text: tail });
    };

    for (let index = 0; index < length; index++) {
      const [roll, id] = [random(), ++count];
      if (roll < 0.2) {
        const letter = pick([..."aomsv"]);
        line(`let ${letter}${id} = ${make[letter]()};`);
        names.push(letter + id);
      } else if (roll < 0.75 || depth > 1) line(pick(simple)());
      else {
        pick([
          () => nest(`for (let i${id} = 0; i${id} < 2; i${id}++) {`, [`i${id}`]),
          () => nest(`for (let v${id} of [${value()}, ${value()}]) {`, [`v${id}`]),
          () => nest(`if (${value()}) {`, []),
          () => (nest("try {", [], `(${value()}).missing.part; } catch (e${id}) {`), nest("", [])),
          () => (
            nest(`const f${id} = (v${id}, a${id} = [v${id}]) => {`, [`v${id}`, `a${id}`], "};", "function"),
            names.push(`f${id}`)
          ),
          () => (nest(`const f${id} = async (v${id}) => {`, [`v${id}`], "};", "async"), names.push(`f${id}`)),
          () => (nest(`const g${id} = (function* () { /* => */`, [], "})();", "generator"), names.push(`g${id}`)),
        ])();
      }
    }
  }

  lines.push({ text: "class Box { p = 1; constructor(q) { this.q = q; } }" });
  lines.push({
    text: "var a0 = [1, 2], o0 = {}, m0 = new Map(), s0 = new Set(), v0, f0 = (x) => x, g0 = (function* () {})();",
  });
  block(["a0", "o0", "m0", "s0", "v0", "f0", "g0"], 0, 40, "top");
  return lines;
}
