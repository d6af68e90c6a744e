// Decorators of both kinds, `accessor`, and fields that tsconfig.json wants assigned. helpers/decoration.ts does the rest.
//
//     @tag class A { @log run() {} }
//     let A,d;d=$sw·.decoration(…,made=>A=made,[tag]),d.close({A:class { static{d.open(this)} static[d.member(0,"run",…,[log])](){} run() {} }}.A);
//
// A member's decorators stay where they are, as the computed key of an empty method, and so are evaluated in their turn.
import type { Class, FunctionExpression, MethodDefinition, PropertyDefinition } from "acorn";
import type { Node } from "../../../../scopes/javascript/model.ts";
import { children, decoratorsOf, isType, keyName, typescript } from "../../../../scopes/javascript/syntax.ts";
import type { MemberKind } from "../../helpers/decoration.ts";
import { HOOKS } from "../../plan.ts";
import { type Around, defining, endOf, rewriteField, rewriteValue } from "../fields.ts";
import { homeOf, nameSite } from "../names.ts";
import { hook, type Rewriter } from "../rewriter.ts";
import { DEFAULT_EXPORT } from "./exports.ts";
import { literal } from "./jsx.ts";

type Member = MethodDefinition | PropertyDefinition;
type ClassNode = Node & Class;

const MADE = `${HOOKS}c`;
/** The targets that have no class fields of their own. */
const OLD_TARGET = /^es(?:[356]|201\d|202[01])$/i;

export const isAccessor = (member: Node): boolean => (member as { accessor?: boolean }).accessor === true;

const parametersOf = (member: Node): Node[] => (member.type === "MethodDefinition" ? member.value.params : []);
const isConstructor = (member: Node): boolean => member.type === "MethodDefinition" && member.kind === "constructor";
const isDecorated = (member: Node): boolean =>
  [member, ...parametersOf(member)].some((each) => decoratorsOf(each).length > 0);

/** Whether fields are assigned, as TypeScript did before the language had them, and not defined. */
export function assignsFields({ analysis, tsconfig }: Rewriter): boolean {
  return analysis.isTyped && !(tsconfig.useDefineForClassFields ?? !OLD_TARGET.test(tsconfig.target ?? ""));
}

/** Whether the fields wait until the constructor has set its parameter properties. */
function defersFields(rewriter: Rewriter, { body: { body } }: Class): boolean {
  if (!body.flatMap(parametersOf).some((each) => typescript(each).parameter)) return false;
  return assignsFields(rewriter) || (!rewriter.tsconfig.experimentalDecorators && body.some(isDecorated));
}

export function needsDecoration(rewriter: Rewriter, node: ClassNode): boolean {
  const movesKeys = assignsFields(rewriter) || defersFields(rewriter, node);
  const keepsKey = (member: Node): boolean =>
    member.type === "PropertyDefinition" && member.computed && !isType(member) && (movesKeys || isAccessor(member));
  return isDecorated(node) || node.body.body.some((member) => isDecorated(member) || keepsKey(member));
}

function kindOf(member: Member): MemberKind {
  if (member.type === "PropertyDefinition") return isAccessor(member) ? "accessor" : "field";
  return member.kind === "get" ? "getter" : member.kind === "set" ? "setter" : "method";
}

/** What must be added to one class. For a class of plain JavaScript, that is nothing. */
export class ClassLowering {
  /** The variable for its `Decoration`, if it needs one. */
  private readonly helper: string | undefined;
  private readonly isExperimental: boolean;
  private readonly assigns: boolean;
  private readonly defers: boolean;
  private slots = 0;

  constructor(
    private readonly rewriter: Rewriter,
    private readonly node: ClassNode,
  ) {
    this.helper = rewriter.isCompiled && needsDecoration(rewriter, node) ? `${HOOKS}d${node.start}` : undefined;
    this.isExperimental = rewriter.analysis.isTyped && rewriter.tsconfig.experimentalDecorators === true;
    this.assigns = assignsFields(rewriter);
    this.defers = rewriter.isCompiled && defersFields(rewriter, node);
    if (this.isReplaceable) this.markPrivateStatics();
    for (const member of this.defers ? node.body.body : [])
      if (member.type === "MethodDefinition" && isConstructor(member)) rewriter.deferring.add(member.value);
  }

  private get isReplaceable(): boolean {
    return !this.isExperimental && decoratorsOf(this.node).length > 0;
  }

  /** A private static member stays on the class as written, so each use of one must find its way back there. */
  private markPrivateStatics(): void {
    const isPrivateStatic = (member: Node): member is Member =>
      "key" in member && member.key.type === "PrivateIdentifier" && (member as Member).static;
    const names = (this.node.body.body as Node[]).filter(isPrivateStatic).map(({ key }) => keyName(key));
    const visit = (node: Node): void => {
      const isUse = node.type === "MemberExpression" && node.property.type === "PrivateIdentifier";
      if (isUse && names.includes(keyName(node.property)))
        this.rewriter.wrappers.set(node.object, `${this.helper}.original`);
      children(node).forEach(visit);
    };
    if (names.length > 0) visit(this.node.body);
  }

  /** Goes around the rewriting of the whole class. `given` is the name that it gets from its place. */
  around(given: string | undefined, rewrite: () => void): void {
    const { rewriter, node, helper } = this;
    if (!helper) return rewrite();
    const isDeclaration = node.type === "ClassDeclaration";
    const variable = node.id?.name ?? (isDeclaration ? DEFAULT_EXPORT : `${HOOKS}unnamed`);
    const name = literal(node.id?.name ?? given ?? (isDeclaration ? "default" : ""));
    const home = rewriter.isRecorded && isDeclaration && node.id && homeOf(rewriter, node.id);
    const made = home ? `${hook(nameSite(rewriter, node.id!, "decorated"))}.rebind(${home},${MADE})` : MADE;
    const variables = isDeclaration ? `;let ${variable},${helper};` : `((${variable},${helper})=>(`;
    const start = `${HOOKS}.decoration(${this.isExperimental},${MADE}=>{${variable}=${made}},${this.listener(node)},[`;
    rewriter.insert(node.start, `${variables}${helper}=${start}`);
    const end = this.decorators(node) ?? node.start;
    const ofConstructor = node.body.body.filter(isConstructor).map((member) => this.parameterDecorators(member));
    rewriter.insert(end, `${ofConstructor.join("")}]),${helper}.close({${name}:`);
    // The name means the decorated class, inside the class too.
    if (node.id) rewriter.edits.blank(node.id);
    rewrite();
    rewriter.insert(node.end, `}[${name}])${isDeclaration ? ";" : "))()"}`);
  }

  /** The first members of the class. `announcement` is the probe's, and `fields` declares the parameter properties. */
  head(announcement: string, fields: string): string {
    const { helper } = this;
    const declared = this.assigns ? "" : fields;
    if (!helper) return announcement + declared;
    const begin = this.isExperimental ? "" : this.slot(false, `${helper}.begin(this)`);
    return `static{${helper}.tidy(this)}${announcement}static{${helper}.open(this)}${declared}${begin}`;
  }

  /** Rewrites a member but for a method's function, which `rewriteFunction` is there for. */
  member(member: Member, rewriteFunction: (value: FunctionExpression) => void): void {
    const { rewriter, helper } = this;
    const index = this.node.body.body.indexOf(member);
    const isMarked = isDecorated(member) && !isConstructor(member);
    const start = isMarked ? this.declare(member, index) : member.start;
    if (isType(member)) return;
    const isHidden = isMarked && member.key.type === "PrivateIdentifier" && kindOf(member) !== "field";
    if (member.type === "PropertyDefinition") this.field(member, index, start, isMarked && !this.isExperimental);
    else {
      if (isHidden) this.replaceKey(member, `[${helper}.hiddenKey(${index})]`);
      else this.key(member, isMarked ? `${helper}.key(${index},` : undefined);
      rewriteFunction(member.value);
    }
    if (isHidden) rewriter.insert(member.end, this.forwarders(member, index));
  }

  /** The function through which the helper says that what these decorators return has been put in place. */
  private listener(owner: Node): string {
    const { rewriter } = this;
    const decorators = decoratorsOf(owner);
    if (!rewriter.isRecorded || decorators.length === 0) return "()=>{}";
    const site = rewriter.site("member", "decorated", { start: decorators[0]!.start, end: decorators.at(-1)!.end });
    const by = decorators.map((each) => rewriter.text(each).replace(/(?<=\w)\(.*/s, "")).join(" ");
    return `${MADE}=>${hook(site)}.filled(${MADE},${literal(by)})`;
  }

  /** Turns the decorators of a class or member into the items of an array. Returns where the last one ends. */
  private decorators(owner: Node): number | undefined {
    for (const decorator of decoratorsOf(owner)) this.decorator(decorator, "", "");
    return decoratorsOf(owner).at(-1)?.end;
  }

  private decorator(node: Node, before: string, after: string): void {
    const { rewriter } = this;
    const expression = typescript(node).expression!;
    const details = { subject: rewriter.text(node), sources: [] };
    const site = rewriter.isRecorded && hook(rewriter.site("call", "decorator", node, details));
    const opening = `${this.isExperimental ? "()=>" : ""}${before}${site ? `${site}.implied(${rewriter.here},` : "("}`;
    rewriter.edits.blank({ start: node.start, end: node.start + "@".length });
    rewriter.around(node, opening, () => rewriter.expression(expression), `)${after},`);
  }

  /** No code can stand among the parameters, so these alone are moved. Returns them as items of an array. */
  private parameterDecorators(member: Node): string {
    const items = parametersOf(member).flatMap((parameter, position) =>
      decoratorsOf(parameter).map((node) =>
        this.rewriter.edits.cut(node, () => this.decorator(node, `${this.helper}.parameter(${position},`, ")")),
      ),
    );
    return items.join("");
  }

  /** Hands a member's decorators to the helper. Returns where the member itself starts. */
  private declare(member: Member, index: number): number {
    const { rewriter } = this;
    const name = keyName(member.key, member.computed) ?? "";
    const access =
      member.key.type === "PrivateIdentifier"
        ? `{has:o=>${name} in o,get:o=>o.${name},set:(o,v)=>{o.${name}=v}}`
        : "void 0";
    const declared = `{kind:"${kindOf(member)}",isStatic:${member.static},access:${access},changed:${this.listener(member)}}`;
    rewriter.insert(member.start, `;static[${this.helper}.member(${index},${literal(name)},${declared},[`);
    const end = this.decorators(member) ?? member.start;
    rewriter.insert(end, `${this.parameterDecorators(member)}])](){}`);
    return end;
  }

  /** Rewrites a computed key. `call` is a call of the helper, up to the argument for the key. */
  private key({ computed, key }: Member, call: string | undefined): void {
    const { rewriter } = this;
    if (computed && call) rewriter.around(key, call, () => rewriter.expression(key), ")");
    else if (computed) rewriter.expression(key);
  }

  private replaceKey({ key }: Member, code: string): void {
    this.rewriter.edits.blank(key);
    this.rewriter.insert(key.start, code);
  }

  /** Under a decorated private name stand accessors that lead to what its decorators made. */
  private forwarders(member: Member, index: number): string {
    const kind = kindOf(member);
    const name = keyName(member.key);
    const made = `${this.helper}.privates[${index}]`;
    const prefix = member.static ? ";static " : ";";
    const getter = `${prefix}get ${name}(){return ${made}.${kind === "method" ? "value" : "get.call(this)"}}`;
    const setter = `${prefix}set ${name}(v){${made}.set.call(this,v)}`;
    return kind === "accessor" ? getter + setter : kind === "setter" ? setter : getter;
  }

  /** A private field that is only there so that code runs among the fields, up to its value. */
  private slotName(): string {
    return `#${HOOKS}${this.slots++}`;
  }

  private slot(isStatic: boolean, code: string): string {
    if (isStatic) return `static{${code}}`;
    return `${this.slotName()}=${this.defers ? `${HOOKS}.later(this,()=>${code})` : code};`;
  }

  private field(member: PropertyDefinition, index: number, start: number, isConverted: boolean): void {
    const { rewriter, helper } = this;
    const { key, computed, value } = member;
    const isLate = this.defers && !member.static;
    const storage = isAccessor(member) ? this.accessor(member, index, start) : undefined;
    const name = storage ?? keyName(key, computed);
    const isPrivate = !!storage || key.type === "PrivateIdentifier";
    const isMoved = isLate || (this.assigns && !isPrivate);
    const prefix = member.static ? "static " : "";
    const afterKey = this.afterKey(member);
    if (!storage) {
      const method = isMoved ? "keyAlone" : "key";
      if (computed && isMoved && !member.static) rewriter.insert(start, ";static ");
      this.key(member, helper && `${helper}.${method}(${index},`);
    }
    if (!isMoved && !isConverted && !storage) return rewriteField(rewriter, member);

    const isDropped = !value && !isConverted && this.assigns && !isPrivate;
    if (isMoved && isPrivate) rewriter.insert(afterKey, `;${this.slotName()}`);
    else if (isMoved && computed) rewriter.insert(afterKey, `(){}${prefix}${this.slotName()}`);
    else if (isMoved) this.replaceKey(member, this.slotName());
    if (isDropped) return rewriter.insert(member.end, ";");

    const storing = (): Around => {
      const code = computed ? `${helper}.keys[${index}]` : literal(name!);
      const store = !isMoved
        ? defining(rewriter, member, name, isPrivate)
        : this.storing(member, name, code, isPrivate);
      if (!isConverted) return store;
      return { before: `${store.before}${helper}.firstValue(${index},this,`, after: `)${store.after}` };
    };
    const end = endOf(rewriter, member);
    const assigned = value ? rewriter.edits.find("=", afterKey) + 1 : end;
    rewriter.insert(assigned, `${value ? "" : "="}${isLate ? `${HOOKS}.later(this,()=>` : ""}`);
    if (value) rewriteValue(rewriter, member, storing);
    else {
      const { before, after } = storing();
      rewriter.insert(end, `${before}void 0${after}`);
    }
    const following = isConverted ? this.slot(member.static, `${helper}.afterField(${index},this)`) : "";
    rewriter.insert(end, `${isLate ? ")" : ""};${following}`);
  }

  private afterKey({ key, computed }: Member): number {
    return computed ? this.rewriter.edits.find("]", key.end) + 1 : key.end;
  }

  /** The code that stores the value of a field which the engine does not define itself. `key` is code. */
  private storing(member: Node, name: string | undefined, key: string, isPrivate: boolean): Around {
    const { rewriter } = this;
    if (isPrivate || !this.assigns) {
      const { before, after } = defining(rewriter, member, name, isPrivate);
      const start = isPrivate ? `(this.${name}=` : `${HOOKS}.defineField(this,${key},`;
      return { before: start + before, after: `${after})` };
    }
    if (!rewriter.isRecorded) return { before: `(this[${key}]=`, after: ")" };
    const site = hook(rewriter.site("member", "assignment", member, { name, subject: "this" }));
    const noted = name === undefined ? `${site}.key(${key})` : key;
    return { before: `(${site}.target(this)[${noted}]=`, after: `,${site}.stored())` };
  }

  /** Turns `accessor x` into a getter, a setter and a private field, whose name it returns. */
  private accessor(member: PropertyDefinition, index: number, start: number): string {
    const { rewriter, helper } = this;
    const { key, computed } = member;
    const storage = this.storageOf(member, index);
    const word = rewriter.edits.find("accessor", start);
    rewriter.edits.overwrite({ start: word, end: word + "accessor".length }, "get");
    const isHidden = key.type === "PrivateIdentifier" && isDecorated(member);
    const written = computed ? `[${helper}.keys[${index}]]` : rewriter.analysis.source.text.slice(key.start, key.end);
    const again = isHidden ? `[${helper}.hiddenKey(${index})]` : written;
    if (isHidden) this.replaceKey(member, again);
    else this.key(member, `${helper}.key(${index},`);
    const details = { name: storage, subject: "this" };
    const site = rewriter.isRecorded && hook(rewriter.site("member", "assignment", member, details));
    const self = member.static && this.isReplaceable ? `${helper}.original(this)` : "this";
    const target = site ? `${site}.target(${self},o=>o.${storage})` : self;
    const store = `${target}.${storage}=v;${site ? `${site}.stored()` : ""}`;
    const prefix = member.static ? "static " : "";
    const code = `(){return ${self}.${storage}}${prefix}set ${again}(v){${store}}${prefix}${storage}`;
    rewriter.insert(this.afterKey(member), code);
    return storage;
  }

  /** The language gives an accessor's storage no name. This one is shown, so it is as near to the accessor's as can be. */
  private storageOf({ key, computed }: PropertyDefinition, index: number): string {
    const isNamed = !computed && key.type !== "Literal";
    const name = isNamed ? `#${(key as { name: string }).name}` : "#accessor";
    const isTaken =
      !isNamed || new RegExp(`${name.replaceAll("$", "\\$")}\\b`).test(this.rewriter.analysis.source.text);
    const isShared = this.node.body.body.some(
      (other, at) => at < index && isAccessor(other) && keyName((other as Member).key) === keyName(key),
    );
    return isTaken || isShared ? `${name}_${index + 1}` : name;
  }
}
