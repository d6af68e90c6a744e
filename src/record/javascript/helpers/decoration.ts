// Decorators, for one evaluation of one class. compile/lower/classes.ts shows the code that calls this.
import { apply, type Callable, descriptorOf, each, hasOwn, isObject, map, ownValue, push } from "../probe/safe.ts";
import { knownSymbol } from "./disposal.ts";

export type MemberKind = "method" | "getter" | "setter" | "accessor" | "field";

/** The `access` of a decorator's context. */
interface Access {
  has(object: object): boolean;
  get?(object: object): unknown;
  set?(object: object, value: unknown): void;
}

/** Tells the probe that a decorator may have changed an object. */
type Listener = (object: object) => void;

/** What the compiler knows of a decorated member. Only code in the class can give a private one its `access`. */
interface Declared {
  kind: MemberKind;
  isStatic: boolean;
  access: Access | undefined;
  changed: Listener;
}

interface Member extends Declared {
  index: number;
  /** Of the experimental kind, these are functions that give the decorators, which are evaluated late. */
  decorators: Callable[];
  /** Each is given a field's or accessor's first value, and returns another. */
  converters: Callable[];
  /** What its decorators passed to `addInitializer`, if it is a field or an accessor. */
  initializers: Callable[];
}

const { defineProperty, create, keys } = Object;
const { deleteProperty } = Reflect;
/** The key of each empty method that is there only to have its key evaluated. */
const SPARE = Symbol();
const PREFIXES: Partial<Record<MemberKind, string>> = { getter: "get ", setter: "set " };
const SLOTS = { method: "value", getter: "get", setter: "set" } as const;

function functionOrNothing(value: unknown): Callable | undefined {
  if (value !== undefined && typeof value !== "function") throw new TypeError("Function expected");
  return value as Callable | undefined;
}

const runAll = (initializers: Callable[], self: unknown): void =>
  each(initializers, (initializer) => apply(initializer, self, []));

export function defineField(object: object, key: PropertyKey, value: unknown): void {
  defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

function accessTo(key: PropertyKey): Access {
  return {
    has: (object) => key in object,
    get: (object) => (object as Record<PropertyKey, unknown>)[key],
    set: (object, value) => void ((object as Record<PropertyKey, unknown>)[key] = value),
  };
}

export class Decoration {
  /** By each member's place in the class. */
  readonly keys: PropertyKey[] = [];
  /** The same, for the functions of a decorated private member, which the language gives no way to replace. */
  readonly privates: PropertyDescriptor[] = [];
  private readonly hiddenKeys: symbol[] = [];
  private readonly members: Member[] = [];
  private readonly byPlace: Member[] = [];
  private readonly instanceInitializers: Callable[] = [];
  private readonly staticInitializers: Callable[] = [];
  private readonly classInitializers: Callable[] = [];
  private metadata: object | undefined = undefined;
  /** The class as it was written, and what its decorators have put in its place. */
  private made: object | undefined = undefined;
  private result: object | undefined = undefined;

  constructor(
    private readonly isExperimental: boolean,
    /** Sets the variable that the class has for its name. */
    private readonly bind: (made: object) => void,
    private readonly changed: Listener,
    private readonly decorators: Callable[],
  ) {}

  member(index: number, key: PropertyKey, declared: Declared, decorators: Callable[]): symbol {
    this.keys[index] = key;
    push(this.members, (this.byPlace[index] = { ...declared, index, decorators, converters: [], initializers: [] }));
    return SPARE;
  }

  /** Notes a computed key, which is converted only once. */
  key(index: number, key: unknown): PropertyKey {
    return (this.keys[index] = typeof key === "symbol" ? key : `${key as string}`);
  }

  /** The same, where no member is to be defined under it. */
  keyAlone(index: number, key: unknown): symbol {
    this.key(index, key);
    return SPARE;
  }

  /** The key under which a private member's functions wait to be collected. */
  hiddenKey(index: number): symbol {
    return (this.hiddenKeys[index] ??= Symbol());
  }

  /** An experimental decorator of a parameter counts as one of its method. */
  parameter(position: number, decorator: Callable): Callable {
    return (target, key) => void decorator(target, key, position);
  }

  /** Runs before anything else in the class, the probe included, and takes away what the compiler added. */
  tidy(made: object): void {
    deleteProperty(made, SPARE);
    if (!this.isExperimental && this.members.length + this.decorators.length > 0) {
      const parent = Object.getPrototypeOf(made) as Record<symbol, object | undefined>;
      this.metadata = create(parent[knownSymbol("metadata")] ?? null) as object;
      defineField(made, knownSymbol("metadata"), this.metadata);
    }
    each(this.members, (member) => {
      const key = this.hiddenKeys[member.index];
      if (!key) return;
      const home = homeOf(made, member);
      const descriptor = (this.privates[member.index] = descriptorOf(home, key)!);
      deleteProperty(home, key);
      const name = `${PREFIXES[member.kind] ?? ""}${this.keys[member.index] as string}`;
      defineProperty(descriptor.value ?? descriptor.get ?? descriptor.set, "name", { value: name });
    });
  }

  /** Runs before the class's static fields and blocks. */
  open(made: object): void {
    this.result = this.made = made;
    if (this.metadata) this.applyStandard(made);
    this.bind(this.result);
    runAll(this.staticInitializers, this.result);
  }

  close(made: object): object {
    if (this.isExperimental) this.applyExperimental(made);
    else this.handOverFields(made);
    runAll(this.classInitializers, this.result);
    return this.result!;
  }

  /** The object that has the private static members which belong to `holder`. */
  original(holder: unknown): unknown {
    return holder === this.result ? this.made : holder;
  }

  /** Runs before an instance's fields. */
  begin(self: object): void {
    runAll(this.instanceInitializers, self);
  }

  firstValue(index: number, self: object, given: unknown): unknown {
    let value = given;
    const { converters } = this.byPlace[index]!;
    for (let at = converters.length - 1; at >= 0; at--) value = apply(converters[at]!, self, [value]);
    return value;
  }

  afterField(index: number, self: object): void {
    runAll(this.byPlace[index]!.initializers, self);
  }

  /** The engine defines static fields on the class as written, and they belong to the one that replaced it. */
  private handOverFields(made: object): void {
    const result = this.result!;
    if (result === made) return;
    each(keys(made), (key) => hasOwn(result, key) || defineField(result, key, ownValue(made, key)));
    this.changed(result);
  }

  private applyStandard(made: object): void {
    each([false, true], (isField) =>
      each([true, false], (isStatic) =>
        each(this.members, (member) => {
          if ((member.kind === "field") === isField && member.isStatic === isStatic) this.decorateMember(made, member);
        }),
      ),
    );
    const name = ownValue(made, "name");
    for (let at = this.decorators.length - 1; at >= 0; at--) {
      const context = { kind: "class", name };
      const result = this.call(this.decorators[at]!, this.result, context, {}, this.classInitializers);
      this.result = functionOrNothing(result) ?? this.result;
    }
    if (this.result === made) return;
    defineField(this.result!, knownSymbol("metadata"), this.metadata);
    // As under `tsx`, a replacement goes by the name of the class that was written.
    defineProperty(this.result!, "name", { value: name, configurable: true });
    this.changed(this.result!);
  }

  private decorateMember(made: object, member: Member): void {
    const { kind, index, isStatic, decorators, converters } = member;
    const name = this.keys[index]!;
    const home = homeOf(made, member);
    const isPrivate = member.access !== undefined;
    const descriptor = kind === "field" ? {} : isPrivate ? this.privates[index]! : descriptorOf(home, name)!;
    const shared = isStatic ? this.staticInitializers : this.instanceInitializers;
    const initializers = kind === "field" || kind === "accessor" ? member.initializers : shared;
    const { has, get, set } = member.access ?? accessTo(name);
    for (let at = decorators.length - 1; at >= 0; at--) {
      const access = kind === "setter" ? { has, set } : initializers === shared ? { has, get } : { has, get, set };
      const details = { static: isStatic, private: isPrivate, access };
      const call = (value: unknown): unknown =>
        this.call(decorators[at]!, value, { kind, name }, details, initializers);
      let converter: unknown;
      if (kind === "field") converter = call(undefined);
      else if (kind !== "accessor")
        descriptor[SLOTS[kind]] = functionOrNothing(call(descriptor[SLOTS[kind]])) ?? descriptor[SLOTS[kind]];
      else {
        const result = call({ get: descriptor.get, set: descriptor.set }) as Record<string, unknown> | undefined;
        if (result !== undefined && !isObject(result)) throw new TypeError("Object expected");
        descriptor.get = functionOrNothing(result?.get) ?? descriptor.get;
        descriptor.set = functionOrNothing(result?.set) ?? descriptor.set;
        converter = result?.init;
      }
      if (functionOrNothing(converter)) push(converters, converter);
    }
    if (kind === "field" || isPrivate) return;
    defineProperty(home, name, descriptor);
    member.changed(home);
  }

  private call(decorator: Callable, value: unknown, head: object, rest: object, initializers: Callable[]): unknown {
    let isOver = false;
    const addInitializer = (initializer: unknown): void => {
      if (isOver) throw new TypeError("Already initialized");
      push(initializers, functionOrNothing(initializer ?? null));
    };
    const result = decorator(value, { ...head, metadata: this.metadata, addInitializer, ...rest });
    isOver = true;
    return result;
  }

  private applyExperimental(made: object): void {
    each([false, true], (isStatic) =>
      each(this.members, (member) => {
        if (member.isStatic !== isStatic) return;
        const home = homeOf(made, member);
        const key = this.keys[member.index]!;
        const first = member.kind === "field" ? undefined : descriptorOf(home, key);
        const descriptor = fold(member.decorators, first, (decorator, last) => decorator(home, key, last));
        if (descriptor) defineProperty(home, key, descriptor);
        member.changed(home);
      }),
    );
    this.result = fold(this.decorators, made, (decorator, last) => decorator(last));
    this.bind(this.result);
  }
}

const homeOf = (made: object, { isStatic }: Declared): object =>
  isStatic ? made : (ownValue(made, "prototype") as object);

/** Evaluates experimental decorators from the first, and applies them from the last. One may return a replacement. */
function fold<T>(late: Callable[], first: T, call: (decorator: Callable, last: T) => unknown): T {
  const decorators = map(late, (evaluate) => evaluate() as Callable | undefined);
  let result = first;
  for (let at = decorators.length - 1; at >= 0; at--)
    if (decorators[at]) result = (call(decorators[at]!, result) as T) || result;
  return result;
}
