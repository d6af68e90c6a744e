// Finds an object that all instances share and that one of them changes as its own.
import { remembered, rememberedPairs } from "../../lookup.ts";
import { label, type Rule } from "../../rule.ts";
import type { ScriptFile } from "../file.ts";
import { assignedValue, callOf, lastName, memberOn, type Node, propertyOf } from "../tree.ts";
import { at, firstChange, makerOf, nounOf } from "../values.ts";

export const sharedClassAttribute: Rule<ScriptFile> = {
  name: "shared-class-attribute",
  summary: "Instances change one array or object that belongs to their prototype.",
  reason:
    "A property of a prototype exists once. `this.items` finds that one object until the instance is given its own, so " +
    "a change through one instance shows in all. A class field is made anew for each instance.",
  spares:
    "A property that is only read, or that is also assigned on the instance or is a field of a subclass. " +
    "An object, `Map` or `Set` on the prototype of a constructor that the file never calls, since it may be a cache.",
  bad: `
function Dog() {}
Dog.prototype.tricks = [];
const rex = new Dog();
rex.tricks.push("sit");
console.log(new Dog().tricks);`,
  good: `
function Dog() {
  this.tricks = [];
}
const rex = new Dog();
rex.tricks.push("sit");
console.log(new Dog().tricks);`,
  *check(file) {
    const reported = new Set<Node>();
    const fields = new Set(file.all("PropertyDefinition").flatMap((each) => (each.static ? [] : lastName(each.key))));
    for (const { key, name, value } of prototypeProperties(file)) {
      const noun = value.type === "Identifier" || reported.has(key) ? undefined : nounOf(value);
      if (!noun || fields.has(name)) continue;
      const change = changeThroughInstance(file, name);
      // A table that all instances fill by key is as often a cache or a register.
      if (!change || (noun !== "array" && !makesInstances(file, key))) continue;
      reported.add(key);
      yield {
        at: key,
        severity: "warning",
        message: `All instances share one ${noun} through their prototype, so a change through one shows in the others.`,
        label: "made once",
        related: [label(change, "changed through an instance here")],
        help: `Give each instance its own, in the constructor: \`this.${name} = ...\`.`,
        bites: change,
      };
    }
  },
};

const madeNames = remembered(
  (file: ScriptFile) => new Set(file.all("NewExpression").map(({ callee }) => lastName(callee))),
);

/** For `Owner.prototype.name`, whether the file makes an `Owner`. */
function makesInstances(file: ScriptFile, key: Node): boolean {
  const owner = key.type === "MemberExpression" && key.object.type === "MemberExpression" && key.object.object;
  return !owner || (lastName(owner) !== undefined && madeNames(file).has(lastName(owner)));
}

const changeThroughInstance = rememberedPairs((file: ScriptFile, name: string): Node | undefined => {
  const uses = file.members(name).filter(({ object }) => propertyOf(object) !== "prototype");
  const isOnInstance = ({ object }: (typeof uses)[number]): boolean =>
    object.type === "ThisExpression" || /^(?:New|Call)Expression$/.test(makerOf(object)?.type ?? "");
  return uses.some(assignedValue) ? undefined : firstChange(at(uses.filter(isOnInstance), 0));
});

function* prototypeProperties(file: ScriptFile): Generator<{ key: Node; name: string; value: Node }> {
  const literals = file.members("prototype").map((each) => makerOf(assignedValue(each)));
  for (const create of file.members("create")) {
    const call = lastName(create.object) === "Object" ? callOf(create) : undefined;
    literals.push(makerOf(call?.arguments[0]));
  }
  for (const literal of literals) {
    for (const property of literal?.type === "ObjectExpression" ? literal.properties : []) {
      const name = property.type === "Property" && !property.computed ? lastName(property.key) : undefined;
      if (name && property.type === "Property") yield { key: property.key, name, value: property.value };
    }
  }
  for (const prototype of file.members("prototype")) {
    const member = memberOn(prototype);
    const [name, value] = member ? [propertyOf(member), assignedValue(member)] : [];
    if (name && value) yield { key: member!, name, value };
  }
}
