// Reads the words of a sentence, as a person would, and holds each claim in them against the snapshots.
import { canChange, type Held, isSame, isThing, type Place, printed, reach, type Thing, type World } from "./world.ts";

/** A sentence, with the true states around its statement. */
export interface Case {
  text: string;
  /** The statement, as written. */
  source: string;
  before: World;
  after: World;
  /** Whether nothing changes between `before` and this event, and between this event and `after`. */
  isFirst: boolean;
  isLast: boolean;
  /** The last state in the main program. */
  atCall: World;
  /** For a `return`: where the result is put. */
  result?: string;
}

export interface Verdict {
  /** The kinds of the claims that were checked. */
  checked: string[];
  faults: string[];
  /** The objects that it says are shared, and how many more it counts without naming them. */
  told: Set<number>;
  counted: number;
}

// Code is replaced by §0, §1…, so that patterns see only the prose.
const CODE = String.raw`§\d+`;
const NOUN = String.raw`(?:§\d+ object|\w+)`;
const WHOSE = String.raw`(?:[Tt]he global |[Tt]he caller's |[Ii]ts )?`;
const NOUNS = {
  dict: "dict",
  list: "list",
  tuple: "tuple",
  array: "array",
  object: "object",
  Box: "Box object",
  set: "set",
  mapping: "map",
};

const BY_OBJECT = /^m[ab](?:\[|\.get\()(?!')/;

interface List {
  places: Place[];
  /** Those that are counted, or described without an expression. */
  others: number;
  isExact: boolean;
}

class Reader implements Verdict {
  checked: string[] = [];
  faults: string[] = [];
  told = new Set<number>();
  counted = 0;
  private codes: string[] = [];
  /** What "it" and "that" stand for. */
  private subject?: Held;
  private target?: string;
  /** How many holders "it" stands for. What is yielded has no place of its own yet. */
  private unnamed = 1;

  constructor(private of: Case) {}

  read(): Verdict {
    const prose = this.of.text.replace(/`([^`]*)`/g, (_, code) => `§${this.codes.push(code) - 1}`);
    for (const sentence of prose.split(/(?<=\.) /)) {
      const isRead = this.forms.map(([form, check]) => {
        const match = new RegExp(form).exec(sentence);
        if (match) check(...match.slice(1));
        return match;
      });
      if (!isRead.some(Boolean) && /\b(?:same|cop(?:y|ies|ied)|new|still|shared?|too)\b/.test(sentence))
        this.faults.push(`no way to check "${sentence}"`);
    }
    return this;
  }

  private code = (mark: string) => this.codes[Number(/§(\d+)/.exec(mark)![1])];

  private claim(kind: string, isTrue: unknown, detail = "") {
    this.checked.push(kind);
    if (!isTrue) this.faults.push(`${kind} ${detail}`.trim());
  }

  private find(mark: string, words = mark): Place | undefined {
    const expression = (/\bits /i.test(words) ? (this.receiver ?? this.of.result) : "") + this.code(mark);
    const place = this.of.after.find(expression, words);
    this.claim("exists", place, expression);
    return place;
  }

  private list(text: string): List {
    const list: List = { places: [], others: 0, isExact: true };
    let whose = "";
    for (const item of text.split(/, | and /)) {
      const more = /^(at least |maybe )?(\d*) ?more$/.exec(item);
      const named = new RegExp(`^(${WHOSE})(${CODE})$`).exec(item);
      if (more?.[1]) list.isExact = false;
      // The snapshots have no name for the place behind a key that is an object.
      if (!named || BY_OBJECT.test(this.code(named[2]))) list.others += more ? Number(more[2]) : 1;
      else list.places.push(...[this.find(named[2], (whose = named[1] || whose))].filter((place) => !!place));
    }
    return list;
  }

  private value(kind: string, mark: string | undefined, truth: Held | undefined) {
    const real = truth === undefined ? undefined : printed(truth)?.replaceAll(" ", "");
    if (!mark || real === undefined) return;
    const said = this.code(mark).replaceAll(" ", "");
    this.claim(kind, said.endsWith("…") ? real.startsWith(said.slice(0, -1)) : real === said, `${said} is ${real}`);
  }

  private isKind({ kind }: Thing, noun: string) {
    const words = noun.replace(/§\d+/, this.code);
    return words === NOUNS[kind] || (kind === "object" && words === "Box object");
  }

  /** The lists name one changeable object, and with `unnamed` places that go without saying, all its holders. */
  private same(thing: Held | undefined, noun: string | undefined, unnamed: number, ...lists: List[]) {
    const places = lists.flatMap(({ places }) => places);
    const said =
      unnamed +
      new Set(places.map(({ owner, label }) => owner + label)).size +
      lists.reduce((sum, { others }) => sum + others, 0);
    // Members and keys have no expression. If only those are named, some new sharing must fit the count.
    const fits = (each: Thing) => this.of.after.holdersOf(each).length === said;
    const isKey = (each: Thing) => this.of.after.holdersOf(each).some(({ label }) => /^\{|^\[#/.test(label));
    const keys = () => [...newlyShared(this.of.before, this.of.after), ...this.of.after.things.values()].filter(isKey);
    thing ??= places[0]?.value ?? keys().find((each) => fits(each) && (!noun || this.isKind(each, noun)));
    this.claim("same", isThing(thing) && places.every(({ value }) => isSame(value, thing)));
    if (!isThing(thing)) return;
    this.told.add(thing.id);
    if (noun) {
      this.claim("kind", this.isKind(thing, noun), noun);
      this.claim("changeable", canChange(thing));
    }
    const real = this.of.after.holdersOf(thing).length;
    this.claim("count", lists.every(({ isExact }) => isExact) ? said === real : said <= real, `${said} of ${real}`);
  }

  /** The expression for the object that the statement changes, from its own text. */
  private get receiver(): string | undefined {
    const { source } = this.of;
    const store = /^(?:\w+ = )?([^ (]+?)(?:\.\w+\(|(?:\.\w+|\[[^\]]*\]) =)/;
    // Of a swap, only the last store is checked. That is the first if the second fails.
    const swap = /(\w+)\[0\], (\w+)\[1\]\]? =/.exec(source);
    if (swap) return this.of.text.startsWith(`\`${swap[1]}[0]`) ? swap[1] : swap[2];
    return (/^Object\.assign\((\w+)/.exec(source) ?? store.exec(source))?.[1];
  }

  private get changed(): Thing | undefined {
    const thing = this.receiver && this.of.before.find(this.receiver)?.value;
    return isThing(thing) ? this.of.after.things.get(thing.id) : undefined;
  }

  private seen(noun: string, unnamed: number, list: List) {
    const { changed } = this;
    this.same(changed, noun, unnamed, list);
    const old = changed && this.of.before.things.get(changed.id)!.slots;
    if (!old || !this.of.isFirst) return;
    this.claim(
      "changed",
      old.size !== changed.slots.size || [...old].some(([label, value]) => !isSame(value, changed.slots.get(label))),
    );
  }

  private about(mark: string) {
    this.target = this.code(mark);
    // The statement's own text says which key an object is.
    const key = /^m[ab](?:\[|\.set\()(b[ab])\b/.exec(this.of.source)?.[1];
    const box = key && BY_OBJECT.test(this.target) && this.of.before.find(key)?.value;
    if (isThing(box)) this.codes[Number(mark.slice(1))] = this.target = `${this.target.slice(0, 2)}[#${box.id}]`;
    return (this.subject = this.find(mark)?.value);
  }

  private get old() {
    return this.of.isFirst ? this.of.before.find(this.target!)?.value : undefined;
  }

  private isNew() {
    this.claim(
      "new",
      isThing(this.subject) &&
        !this.of.atCall.things.has(this.subject.id) &&
        !(this.of.before.things.has(this.subject.id) && this.of.isFirst),
    );
  }

  private forms: [string, (...groups: string[]) => unknown][] = [
    [
      String.raw`^(${CODE}) (?:is now|now names) (a new )?(?:the \w+ |\w+, )?(${CODE})?(?: \(it was (${CODE})\))?(.*)\.$`,
      (name, isNew, value, old, rest) => {
        this.value("is", rest ? undefined : value, this.about(name));
        this.value("was", old, this.old);
        if (isNew) this.isNew();
        if (this.old !== undefined) this.claim("changed", !isSame(this.old, this.subject));
      },
    ],
    [
      String.raw`^(${CODE}) now leads to (${CODE})(?: \(it (led to|was) (${CODE})\))?`,
      (name, label, verb, old) => {
        const isLabelOf = (held: Held | undefined, mark: string) =>
          isThing(held) && this.code(mark).startsWith(held.slots.has(".x") ? "Box " : "Object ");
        this.claim("leads", isLabelOf(this.about(name), label));
        if (verb === "was") this.value("was", old, this.old);
        if (this.old === undefined) return;
        this.claim("changed", !isSame(this.old, this.subject));
        if (verb === "led to") this.claim("leads", isLabelOf(this.old, old));
      },
    ],
    [
      String.raw`^Its scope lives on, because .* still uses (${CODE})`,
      (name) => this.claim("kept", this.code(name) === "c" && /keep\(|lambda: c/.test(this.of.source)),
    ],
    [
      String.raw`^${CODE} yields (?:the \w+ )?(${CODE})?`,
      (value) => {
        this.value("yields", value, (this.subject = this.of.after.find("c")?.value));
        this.unnamed = 0;
      },
    ],
    [
      String.raw`^(${CODE}) (?:is still|still names) (?:the \w+ )?(${CODE})?`,
      (name, value) => {
        this.value("is", value, this.about(name));
        if (this.of.isFirst) this.claim("still", isSame(this.old, this.subject));
      },
    ],
    [
      String.raw`^(${CODE}) (?:names|is) (?:the \w+ )?(${CODE})[,.]`,
      (name, value) => this.value("is", value, this.about(name)),
    ],
    [String.raw`^(${CODE}) names a new (?:class|function)`, (name) => (this.about(name), this.isNew())],
    [
      String.raw`(?:now|leads to|added|put|and|value) the ${NOUN} itself`,
      () => {
        const { changed } = this;
        this.claim("same", changed && [...changed.slots.values()].some((value) => isSame(value, changed)));
        if (changed) this.told.add(changed.id);
      },
    ],
    [String.raw`, making it (${CODE})\.$`, (value) => this.value("is", value, this.changed)],
    [
      String.raw`^${CODE} returns (a new )?(?:the \w+ |\w+, )?(${CODE})?(?:: (.*) itself, not a copy|: the one that came in as (${CODE}), not a copy)?`,
      (isNew, value, holder, parameter) => {
        this.value("is", value, (this.subject = this.of.after.find(this.of.result!)?.value));
        if (isNew) this.claim("new", isThing(this.subject) && !this.of.atCall.things.has(this.subject.id));
        if (holder) this.same(this.subject, undefined, 1, this.list(holder));
        if (parameter && isThing(this.subject)) this.told.add(this.subject.id);
      },
    ],
    [
      String.raw`^(It|That|What it stored|${CODE}) (?:is|names) the same (${NOUN}) as (?!.*, so )(.*?)(?:, not a copy)?\.$`,
      (subject, noun, list) =>
        this.same(subject.startsWith("§") ? this.about(subject) : this.subject, noun, this.unnamed, this.list(list)),
    ],
    [
      String.raw`^What it \w+ is not copied: (.*) (?:is|are) the same (${NOUN}) as (.*)\.$`,
      (here, noun, there) => this.same(undefined, noun, 0, this.list(here), this.list(there)),
    ],
    [
      String.raw`^What the stored ${NOUN} holds is not copied: (.*) (?:is|are) the same (${NOUN}) as (.*)\.$`,
      (here, noun, there) => this.same(undefined, noun, 0, this.list(here.replace(/§\d+/g, "part")), this.list(there)),
    ],
    [String.raw`^(.*) are one (${NOUN}), not copies`, (list, noun) => this.same(undefined, noun, 0, this.list(list))],
    [
      String.raw`^(At least )?(\d+) more objects? .* shared too`,
      (isOpen, count) => {
        const whole = /that it stores/.test(this.of.text) ? this.changed : (this.subject ?? this.changed);
        const shared = [...reach(whole!)].filter((each) => canChange(each) && this.of.after.holdersOf(each).length > 1);
        this.claim("more", shared.length > Number(count), `${count} of ${shared.length}`);
        this.counted += isOpen ? Infinity : Number(count);
      },
    ],
    [
      String.raw`^(.*) (?:is|are) the same (${NOUN})(?: as (${WHOSE}${CODE}))?, so (?:it|they) (?:shows? the change|ha\w+ (${CODE})) too`,
      (list, noun, used, item) => {
        if (used) this.claim("same", isSame(this.find(used)?.value, this.changed!));
        this.seen(noun, 1, this.list(list));
        if (item) this.claim("has", [...(this.changed?.slots.values() ?? [])].includes(this.code(item)));
      },
    ],
    [
      String.raw`^(.*) are the same (${NOUN}), so (?:both|all) show the change`,
      (list, noun) => this.seen(noun, 0, this.list(list)),
    ],
    [
      String.raw`^Only this variable moved: (.*) still names? (${CODE})?`,
      (list, value) => {
        const named = this.list(list);
        this.same(this.old && this.of.after.things.get((this.old as Thing).id), undefined, 0, named);
        this.value("still", value, named.places[0]?.value);
      },
    ],
    [
      String.raw`^Only this variable changed: (${WHOSE}${CODE}) is still (${CODE})`,
      (name, value) => this.value("still", value, this.find(name)?.value),
    ],
    [
      String.raw`^(${CODE}) gets a copy of the (reference|value) in (${WHOSE}${CODE})`,
      (name, kind, source) => {
        this.claim(
          "copy",
          isSame(this.about(name), this.find(source)?.value) && isThing(this.subject) === (kind === "reference"),
        );
        const isAll = kind === "reference" && !/holds? it too/.test(this.of.text);
        if (isAll) this.same(this.subject, undefined, this.code(name) === this.code(source) ? 0 : 1, this.list(source));
      },
    ],
    [
      String.raw`^The ${NOUN} itself is not copied, so both name the same one`,
      () => this.claim("copy", isThing(this.subject)),
    ],
    [
      String.raw`^(.*) holds? it too`,
      (list) => this.same(this.subject, undefined, /gets a copy/.test(this.of.text) ? 2 : 1, this.list(list)),
    ],
  ];
}

export const judge = (of: Case): Verdict => new Reader(of).read();

/** A read is in the present only if the value is still that when the step ends. */
export function judgeRead({ text, before, after, isFirst }: Case): Pick<Verdict, "checked" | "faults"> {
  const read = /^(The global|The local) `(\w+)` (is|was) (?:the \w+ )?`([^`…]*)`\.$/.exec(text);
  if (!read || (read[3] === "was" && !isFirst)) return { checked: [], faults: [] };
  const [, whose, name, tense, said] = read;
  const value = (tense === "is" ? after : before).find(name, whose)?.value;
  const real = value === undefined ? undefined : printed(value)?.replaceAll(" ", "");
  if (real === undefined) return { checked: [], faults: [] };
  return { checked: [`read ${tense}`], faults: real === said.replaceAll(" ", "") ? [] : [`read: it ${tense} ${real}`] };
}

/** The changeable objects that have gained a holder between two states, and now have several. */
export function newlyShared(before: World, after: World): Thing[] {
  return [...after.things.values()].filter((thing) => {
    const holders = after.holdersOf(thing);
    const earlier = before.holdersOf(thing);
    // A kept variable is a frame's while its code runs, and the closure's or the generator's otherwise.
    const homeOf = ({ owner, label }: Place) => (/^\.?c$/.test(label) ? "c" : owner);
    const countIn = (places: Place[], home) => places.filter((place) => homeOf(place) === home).length;
    return (
      canChange(thing) &&
      holders.length > 1 &&
      holders.map(homeOf).some((home) => countIn(holders, home) > countIn(earlier, home))
    );
  });
}
