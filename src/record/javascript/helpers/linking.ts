// `import` and `export` in a file that runs as CommonJS. compile/lower/commonjs.ts shows the code that calls this.
import { apply, type Callable, descriptorOf, each, getPrototypeOf, hasOwn, isObject, ownKeys } from "../probe/safe.ts";
import { isHarmless, markHarmless, SafeMap } from "../probe/safe.ts";

type Exports = Record<string, unknown>;
/** An export of another module, or with `*` all of it. */
type Foreign = [specifier: string, name: string];

const { create, defineProperty } = Object;

function defineGetter(object: object, name: string, get: () => unknown, enumerable = true): void {
  defineProperty(object, name, { __proto__: null, get, enumerable } as PropertyDescriptor);
}

/** An import cannot be assigned, and sloppy code would pass over a missing setter in silence. */
function refuse(): never {
  throw new TypeError("Assignment to constant variable.");
}

/** Gives `to` a getter for each property of `from` that it lacks. */
function forward(to: object, from: unknown, except?: string): void {
  if (!isObject(from)) return;
  each(ownKeys(from), (name) => {
    if (typeof name !== "string" || name === except || hasOwn(to, name)) return;
    const { get, enumerable = true } = Reflect.getOwnPropertyDescriptor(from, name) ?? {};
    const read = (): unknown => (from as Exports)[name];
    const isData = !get && descriptorOf(from, name) !== undefined;
    defineGetter(to, name, isData || isHarmless(get) ? markHarmless(read) : read, enumerable);
  });
}

/** A module that was written as CommonJS is its own default export. */
const isOfModuleSyntax = (exports: unknown): boolean => !!(exports as Exports | undefined)?.__esModule;

function namespaceOf(exports: unknown): object {
  const namespace = (isObject(exports) ? create(getPrototypeOf(exports)) : {}) as object;
  if (!isOfModuleSyntax(exports)) defineProperty(namespace, "default", { value: exports, enumerable: true });
  forward(namespace, exports);
  return namespace;
}

export class Linker {
  /** A getter for each imported name. The file's code runs inside a `with` of this, so its names need no rewriting. */
  readonly names = create(null) as object;
  private readonly loaded = new SafeMap<string, unknown>();
  private readonly namespaces = new SafeMap<string, object>();
  private readonly exported = {};

  constructor(
    private readonly module: { exports: unknown },
    private readonly require: (specifier: string) => unknown,
    /** What stands for `import.meta`. */
    readonly meta: object,
  ) {}

  /** Runs the function that the file's code has returned. */
  run(code: unknown, hooks: unknown): void {
    apply((code as (linker: Linker) => Callable)(this), undefined, [hooks]);
  }

  /** Comes before anything is imported, so that a cycle finds the exports. */
  define(exports: [name: string, source: (() => unknown) | Foreign][]): void {
    defineProperty(this.exported, "__esModule", { value: true });
    each(exports, ({ 0: name, 1: source }) =>
      defineGetter(this.exported, name, typeof source === "function" ? markHarmless(source) : this.reader(source)),
    );
    this.module.exports = this.exported;
  }

  declare(imports: [name: string, source: Foreign][]): void {
    each(imports, ({ 0: name, 1: source }) =>
      defineProperty(this.names, name, {
        __proto__: null,
        get: this.reader(source),
        set: refuse,
      } as PropertyDescriptor),
    );
  }

  exportsOf(specifier: string): unknown {
    return this.loaded.get(specifier);
  }

  load(specifier: string): unknown {
    const exports = this.require(specifier);
    this.loaded.set(specifier, exports);
    return exports;
  }

  exportAll(specifier: string): void {
    forward(this.exported, this.loaded.get(specifier), "default");
  }

  private reader({ 0: specifier, 1: name }: Foreign): () => unknown {
    return () => {
      if (!this.loaded.has(specifier)) return undefined;
      const exports = this.loaded.get(specifier);
      if (name === "default" && !isOfModuleSyntax(exports)) return exports;
      if (name !== "*") return (exports as Exports)[name];
      if (!this.namespaces.has(specifier)) this.namespaces.set(specifier, namespaceOf(exports));
      return this.namespaces.get(specifier);
    };
  }
}
